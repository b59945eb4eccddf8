#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "app/cli/command.h"
#include "core/analysis/setting_limits.h"

namespace swarf::cli {

/// The columns of --inputs, or without it those marked as inputs.
std::vector<std::string> inputsToAnalyse(const Arguments& arguments, const Table& table);
/// A number, with or without its unit, or the name of a level.
double inputValueArgument(std::string_view flag, const ModelInput& input, std::string_view text);

/// MODEL..., --at, --limit and --confidence.
std::vector<Option> modelSetOptions();

struct ModelSetArguments {
    ModelSet models;
    std::map<std::size_t, double> held;  // by --at
    std::vector<SettingLimit> limits;
    double confidence;
};

/// Warns of each model that should not be trusted.
ModelSetArguments readModelSetArguments(const Arguments& arguments);

/// A number, or the name of a level.
Json inputValueJson(const ModelInput& input, double value);

}  // namespace swarf::cli
