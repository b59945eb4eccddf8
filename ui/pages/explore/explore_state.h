#pragma once

#include <memory>
#include <vector>

#include "core/analysis/setting_limits.h"

namespace swarf::ui {

/// What every view of the Explore page draws from. A copy is safe on another thread.
struct ExploreState {
    std::shared_ptr<const ModelSet> models;
    InputSetting setting;
    std::vector<SettingLimit> limits;
    double confidence = kDefaultLimitConfidence;
};

}  // namespace swarf::ui
