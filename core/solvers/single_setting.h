#pragma once

#include <cstddef>
#include <optional>

#include "core/job/problem.h"

namespace swarf::solvers {

struct DrilledStep {
    Step step;
    Drilled drilled;
};

/// Drills a hole at `cut` or as it is pinned, with a new drill if the worn one would pass a limit. The new one may pass
/// it too.
DrilledStep drillOrChange(const Problem& problem, const Wear& wear, Cut cut, std::size_t hole);

/// Every hole by drillOrChange. Nothing if one passes a limit.
std::optional<Steps> stepsAtOneSetting(const Problem& problem, Cut cut);

/// The speed and feed whose stepsAtOneSetting are best. Nothing if none meets the limits.
std::optional<SingleSetting> bestSingleSetting(const Problem& problem);

}  // namespace swarf::solvers
