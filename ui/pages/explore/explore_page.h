#pragma once

#include <map>
#include <memory>
#include <vector>

#include "ui/document/page.h"
#include "ui/pages/explore/explore_state.h"

namespace swarf::ui {

class CheckList;
class ExploreView;
class LimitEditor;
class SettingForm;

/// The profiler, sweeps, maps and best setting of the project's models. Its setting and limits are saved with the
/// project.
class ExplorePage : public Page {
    Q_OBJECT

public:
    explicit ExplorePage(Document& document);

private:
    void refresh() override;
    void forgetProject() override;

    bool isTicked(const ModelEntry& model) const;
    void takeTickedModels();
    void saveLimits(const std::vector<SettingLimit>& limits, double confidence);
    std::string settingSubject() const;
    InputSetting savedSetting() const;
    void saveSetting();

    CheckList* model_list_;
    SettingForm* form_;
    LimitEditor* limit_editor_;
    Banner* stale_;
    std::vector<ExploreView*> views_;

    EntryId current_model_ = kNoEntry;
    std::map<EntryId, bool> ticks_;  // those that the user made since that model became the current one
    std::vector<std::shared_ptr<const TrainedModel>> shown_;
    ExploreState state_;
};

}  // namespace swarf::ui
