#include <nlohmann/json.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "core/base/error.h"
#include "core/solvers/scheduler.h"
#include "tests/fuzz/json_input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    constexpr std::size_t kMostHolesPlanned = 20;
    try {
        const swarf::Json json = swarf::test::jsonWithoutPaths(data, size);
        const swarf::Job job = swarf::jobFromJson({json, "job.json"}, "sample:/");
        swarf::checkJob(job);
        const swarf::Json saved = toJson(job);
        if (toJson(swarf::jobFromJson({saved, "saved.json"})) != saved) std::abort();
        // Planning is slow, so only a few inputs go on to it.
        if (size % 64 == 0 && swarf::jobHoles(job).size() <= kMostHolesPlanned) swarf::schedule(job);
    } catch (const swarf::InputError&) {
        return 0;
    }
    return 0;
}
