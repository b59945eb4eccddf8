#include "app/cli/analysis_options.h"

#include <nlohmann/json.hpp>

#include "app/cli/output.h"
#include "core/base/files.h"
#include "core/base/text.h"

namespace swarf::cli {

std::vector<std::string> inputsToAnalyse(const Arguments& arguments, const Table& table) {
    if (arguments.has("--inputs")) return arguments.list("--inputs");
    const Column& target = table.column(arguments.text("--target"));
    std::vector<std::string> inputs;
    for (const Column& column : table.columns) {
        if (column.role == Role::Input && &column != &target) inputs.push_back(column.header());
    }
    if (inputs.empty()) throw UsageError("no column looks like an input; name them with --inputs A,B");
    return inputs;
}

double inputValueArgument(std::string_view flag, const ModelInput& input, std::string_view text) {
    if (input.isCategorical()) return parseInputValue(input, text);  // which levels there are is the model's matter
    return asUsage(flag, [&] { return parseInputValue(input, text); });
}

std::vector<Option> modelSetOptions() {
    return {{"MODEL", "One or more files from fit --save", Takes::Repeated},
            {"--at", "Hold an input at a value: Speed=4000", Takes::Repeated},
            {"--limit", "A limit on a response or an input, in quotes: \"Thrust<=120\"", Takes::Repeated},
            {"--confidence", "How sure each limit must be, from 0.5 (the prediction itself); default 0.95"}};
}

ModelSetArguments readModelSetArguments(const Arguments& arguments) {
    if (!arguments.has("MODEL")) throw UsageError("MODEL is required; make one with fit --save");
    std::vector<TrainedModel> models;
    for (const std::string& path : arguments.all("MODEL")) models.push_back(readModel(pathFromText(path)));
    ModelSetArguments read{
        .models = ModelSet(std::move(models)),
        .confidence = arguments.number("--confidence", 0.5, 0.999).value_or(kDefaultLimitConfidence)};
    for (const auto& [name, value] : arguments.pairs("--at")) {
        const std::size_t input = read.models.inputIndex(name);
        read.held[input] = inputValueArgument("--at", read.models.inputs()[input], value);
    }
    for (const std::string& limit : arguments.all("--limit")) {
        // A name that the models lack is bad input, as elsewhere. Whatever else is wrong with a limit is bad usage.
        const std::size_t sign = limit.find_last_of("<>");
        if (sign != std::string::npos && sign > 0) SetVariable::named(read.models, trim(limit.substr(0, sign)));
        read.limits.push_back(asUsage("--limit", [&] { return SettingLimit::parse(read.models, limit); }));
    }
    warn(read.models.cautions());
    return read;
}

Json inputValueJson(const ModelInput& input, double value) {
    return input.isCategorical() ? Json(inputValueText(input, value)) : Json(value);
}

}  // namespace swarf::cli
