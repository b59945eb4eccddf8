#pragma once

#include <string>
#include <vector>

#include "core/process/process_spec.h"

namespace swarf {

/// The names that an input of a trained model may be set to, besides those of the wear types.
inline const std::vector<std::string> kCutVariables{"rpm", "vc", "feed", "fn", "d"};

/// For each input of the model: the spec's entry, or else what its name and unit say that it follows, if anything.
std::vector<std::string> modelInputSettings(const ModelSource& source, const std::vector<std::string>& wear_names);

/// The value to suggest for an input that follows nothing: its median, or its commonest level.
std::string typicalModelInput(const ModelInput& input);

/// Whether the model's unit is one that this response can have.
bool modelCanGive(const TrainedModel& model, const OutputSource& source);

}  // namespace swarf
