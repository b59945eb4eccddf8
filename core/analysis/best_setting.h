#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "core/analysis/setting_limits.h"
#include "core/base/message.h"
#include "core/base/progress.h"

namespace swarf {

enum class SettingAim { Least, Greatest, Target };

struct BestSettingRequest {
    SetVariable objective;  // a response, or an input such as the feed
    SettingAim aim = SettingAim::Least;
    double target = 0;
    std::vector<SettingLimit> limits;
    double confidence = kDefaultLimitConfidence;
    std::map<std::size_t, double> held;  // inputs that may not move, with their values
    std::uint64_t seed = 1;

    bool operator==(const BestSettingRequest&) const = default;
};

struct LimitOutcome {
    double bound = 0;    // what was held against the limit
    bool binds = false;  // the setting lies on it
};

struct BestSetting {
    InputSetting setting;  // rounded, and checked as rounded
    double objective = 0;
    std::vector<Prediction> predictions;  // by model, with 95% intervals
    std::vector<LimitOutcome> limits;
    std::vector<Message> notes;  // where the trials hold the answer back
};

/// The best setting at which no model extrapolates and every limit holds at the confidence.
/// Throws InfeasibleError with the limit at fault and the nearest value that would work.
BestSetting findBestSetting(const ModelSet& models, const BestSettingRequest& request, const Progress& progress = {});

}  // namespace swarf
