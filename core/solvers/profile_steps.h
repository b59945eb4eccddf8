#pragma once

#include <optional>

#include "core/solvers/life_profile.h"

namespace swarf::solvers {

/// Lays a profile over the job's real segments. Each tool's pace is trimmed so that it just lasts its share, and a
/// share that no tool can last is split. Nothing if some run cannot be cut even by a new tool.
std::optional<Steps> stepsFromProfile(const Problem& problem, const LifeProfile& profile, ToolShares shares,
                                      const LayoutOptions& options);

}  // namespace swarf::solvers
