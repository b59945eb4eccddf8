#pragma once

#include <string>
#include <vector>

#include "core/analysis/effects.h"
#include "core/analysis/factor_model.h"
#include "core/base/message.h"

namespace swarf::analysis {

/// A term for each factor that is not pooled and, if asked, for each pair of them that the design can tell apart from
/// all the other terms. Throws InputError if there are too many to fit.
std::vector<Term> chooseTerms(const FactorDesign& design, const std::vector<std::string>& pooled, bool interactions,
                              std::vector<Message>& notes, const Progress& progress);

/// Fills in the ANOVA table and the fitted values.
void analyseVariance(const FactorDesign& design, const std::vector<Term>& terms, FactorAnalysis& analysis,
                     const Progress& progress);

}  // namespace swarf::analysis
