#include <nlohmann/json.hpp>

#include <cstddef>
#include <cstdint>

#include "core/base/error.h"
#include "core/job/plan.h"
#include "core/solvers/edited_plan.h"
#include "tests/fuzz/json_input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const swarf::Json json = swarf::test::jsonWithoutPaths(data, size);
        const swarf::Plan plan = swarf::planFromJson({json, "plan.json"});
        swarf::planTable(plan);
        swarf::formatJson(toJson(plan));
    } catch (const swarf::InputError&) {
        return 0;
    }
    return 0;
}
