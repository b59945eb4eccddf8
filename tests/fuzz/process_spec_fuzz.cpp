#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "core/process/process_spec.h"
#include "tests/fuzz/json_input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const swarf::Json json = swarf::test::jsonWithoutPaths(data, size);
        const auto process = swarf::buildProcess(swarf::processSpecFromJson({json, "job.json"}, {}), {8}).process;
        const swarf::ProcessOutputs outputs = process->bound(process->advance({}, {1000, 100}, 200), {1000, 100});
        // A formula that gives no number is NaN, and never infinite.
        const auto infinite = [](double value) { return std::isinf(value); };
        if (!std::isfinite(outputs.wear_mm[0]) || std::ranges::any_of(outputs.values, infinite)) std::abort();
    } catch (const swarf::InputError&) {
    }
    return 0;
}
