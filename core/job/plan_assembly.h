#pragma once

#include "core/job/hole_problem.h"

namespace swarf {

/// The plan that these steps make: each hole with its predictions and what holds it back, the times and the notes.
/// Every hole is checked once more; one outside a limit is a solver's fault, and throws std::logic_error.
/// `defaults_bind` tells that a faster plan would pass a default limit on wear.
Plan assemblePlan(const HoleProblem& problem, const Steps& steps, const ProcessEvidence& evidence,
                  bool defaults_bind = false);

}  // namespace swarf
