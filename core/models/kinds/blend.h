#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/models/folds.h"
#include "core/models/regressor.h"

namespace swarf::models {

/// Weights, summing to 1, for the rows of `misses`: one for each model, with its held-out miss on each trial.
/// They are the weights of least squared miss (Breiman's stacking), averaged over random reweightings of the groups
/// so that a model which wins by luck on a few trials does not take everything.
std::vector<double> blendWeights(const Matrix& misses, const Indices& groups, std::uint64_t seed);

/// The weighted average of the members, or the member itself if there is only one.
RegressorPtr makeBlend(std::vector<RegressorPtr> members, std::vector<double> weights);
RegressorPtr loadBlend(const JsonView& state, std::size_t width);

}  // namespace swarf::models
