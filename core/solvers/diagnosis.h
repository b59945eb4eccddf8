#pragma once

#include "core/job/problem.h"

namespace swarf::solvers {

/// Whether the first segment can be made at all. If it cannot, no search is needed.
bool canStart(const Problem& problem);

/// For a job that has no plan: throws InfeasibleError with the limit at fault and the nearest value that would work.
[[noreturn]] void explainNoPlan(const Problem& problem);

}  // namespace swarf::solvers
