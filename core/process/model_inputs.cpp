#include "core/process/model_inputs.h"

#include <map>

#include "core/base/text.h"
#include "core/base/units.h"
#include "core/data/quantity.h"

namespace swarf {
namespace {

/// One of kCutVariables, one of the wear types, or nothing.
std::string usualModelInput(const ModelInput& input, const std::vector<std::string>& wear_names) {
    static const std::map<Quantity, std::string> kVariables{{Quantity::SpindleSpeed, "rpm"},
                                                            {Quantity::CuttingSpeed, "vc"},
                                                            {Quantity::FeedRate, "feed"},
                                                            {Quantity::FeedPerRev, "fn"},
                                                            {Quantity::Diameter, "d"}};
    if (input.isCategorical()) return {};
    for (const std::string& name : wear_names) {
        if (equalsIgnoringCase(name, input.name)) return name;
    }
    Table alone;
    alone.columns = {{input.name, input.unit, Role::Input, {input.typical}, {}}};
    const auto found = kVariables.find(quantitiesOf(alone).front());
    return found == kVariables.end() ? std::string() : found->second;
}

}  // namespace

std::vector<std::string> modelInputSettings(const ModelSource& source, const std::vector<std::string>& wear_names) {
    std::vector<std::string> settings;
    for (const ModelInput& input : source.model.inputs()) settings.push_back(usualModelInput(input, wear_names));
    for (const auto& [name, setting] : source.inputs) settings[source.model.inputIndex(name)] = setting;
    return settings;
}

std::string typicalModelInput(const ModelInput& input) {
    return input.isCategorical() ? input.levels[static_cast<std::size_t>(input.typical)]
                                 : fmt::format("{}", input.typical);
}

bool modelCanGive(const TrainedModel& model, const OutputSource& source) {
    return source.unit.empty() || unitFactor(model.target().unit, source.unit);
}

}  // namespace swarf
