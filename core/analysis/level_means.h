#pragma once

#include "core/analysis/effects.h"
#include "core/analysis/factor_design.h"

namespace swarf::analysis {

/// Fills in the level means, their ranks and the best levels. Their intervals use the error of the analysis's ANOVA.
/// A nominal goal has no best level.
void analyseMainEffects(const FactorDesign& design, TaguchiGoal goal, FactorAnalysis& analysis);

}  // namespace swarf::analysis
