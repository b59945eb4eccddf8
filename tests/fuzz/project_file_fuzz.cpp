#include <nlohmann/json.hpp>

#include <cstdint>

#include "core/base/error.h"
#include "core/project/project_file.h"
#include "tests/fuzz/json_input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
    try {
        const swarf::Json json = swarf::test::jsonWithoutPaths(bytes, size);
        const swarf::Project project = swarf::projectFromJson({json, "fuzz.swarf"});
        for (const swarf::ModelEntry& model : project.models()) project.whyOutOfDate(model.id);
        swarf::formatJson(swarf::toJson(project));
    } catch (const swarf::InputError&) {
        // A refusal is the right answer to most inputs.
    }
    return 0;
}
