#pragma once

#include <optional>

#include "core/solvers/life_profile.h"

namespace swarf::solvers {

/// Lays a profile over the job's real holes. Each drill's pace is trimmed so that it just lasts its share, and a
/// share that no drill can last is split. Nothing if some hole cannot be made even by a new drill.
std::optional<Steps> stepsFromProfile(const Problem& problem, const LifeProfile& profile, DrillShares shares);

}  // namespace swarf::solvers
