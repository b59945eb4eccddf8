#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "core/analysis/best_setting.h"

namespace swarf::analysis {

/// Less is better, field by field (Deb's rule), so no penalty weights are needed.
struct SettingScore {
    bool untried = false;
    double violation = 0;  // summed over the limits, in spans
    double objective = 0;  // in spans

    bool feasible() const { return !untried && violation == 0; }
    bool operator<(const SettingScore& other) const {
        return std::tie(untried, violation, objective) < std::tie(other.untried, other.violation, other.objective);
    }
};

struct ScoredSetting {
    InputSetting setting;
    SettingScore score;
};

struct SettingProblem {
    const ModelSet& models;
    BestSettingRequest request;
    /// If given, the objective is to get as far inside this limit as can be, and not the request's.
    std::optional<SettingLimit> to_approach = {};

    std::vector<ScoredSetting> score(Matrix settings) const;
};

/// Differential evolution (Storn and Price 1997) over the tried ranges. The tried region is known only as a flag and
/// may be a thin sliver, so the population starts among the trials, whose differences point along it. The result may be
/// infeasible.
ScoredSetting searchSettings(const SettingProblem& problem, const Progress& progress);

}  // namespace swarf::analysis
