#include <nlohmann/json.hpp>

#include <cstdint>

#include "core/mechanics/milling/milling_forces.h"
#include "core/mechanics/plies.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    try {
        if (!text.starts_with('{')) {
            swarf::predictMilling({}, {.plies_deg = swarf::parsePlyAngles(text)}, 12);
            return 0;
        }
        const swarf::Json json = swarf::parseJson(text, "fuzz");
        const swarf::MillingModel model = swarf::millingModelFromJson({json, "fuzz"});
        swarf::describeMillingModel(model);
        swarf::predictMilling(model, {.plies_deg = {0, 45}}, 12);
    } catch (const swarf::InputError&) {
    }
    return 0;
}
