#include "ui/pages/explore/explore_page.h"

#include <nlohmann/json.hpp>

#include <QTabWidget>

#include "core/analysis/saved_limits.h"
#include "ui/document/kept_choices.h"
#include "ui/forms/setting_form.h"
#include "ui/pages/explore/best_view.h"
#include "ui/pages/explore/limit_editor.h"
#include "ui/pages/explore/plot_views.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {
namespace {

constexpr const char *kExploreSettings = "explore", *kExploreSliders = "explore_setting";

SavedLimits limitsSavedIn(const Project& project) {
    const Json* saved = project.settings(kExploreSettings);
    return saved ? savedLimitsFromJson(JsonView(*saved, "the Explore page's limits")) : SavedLimits{};
}

}  // namespace

ExplorePage::ExplorePage(Document& document)
    : Page(document),
      model_list_(new CheckList("models", 4)),
      form_(new SettingForm),
      limit_editor_(new LimitEditor),
      stale_(new Banner) {
    QTabWidget* tabs = tabBook("views");
    const auto add_view = [&](ExploreView* view, const QString& title) {
        tabs->addTab(views_.emplace_back(view), title);
        connect(view, &ExploreView::settingWanted, form_, &SettingForm::setSetting);
    };
    add_view(new ProfilerView, tr("Profiler"));
    add_view(new SweepView, tr("Sweep"));
    add_view(new MapView, tr("Map"));
    add_view(new BestView, tr("Best setting"));

    stale_->setObjectName("outOfDate");
    model_list_->setAccessibleName(tr("Models to show"));
    QPushButton* typical =
        button(tr("Back to typical"), "typical", [this] { form_->setSetting(state_.models->typicalSetting()); });
    QWidget* controls =
        column({headingLabel(tr("Models"), 1), model_list_, row({headingLabel(tr("Setting"), 1), nullptr, typical}),
                form_, headingLabel(tr("Limits"), 1), limit_editor_, nullptr});
    setBody(controlsBeside(controls, column({stale_, tabs}), 290));

    connect(model_list_, &CheckList::toggled, this, [this](EntryId model, bool ticked) {
        ticks_[model] = ticked;
        requestRefresh();
    });
    connect(form_, &SettingForm::changed, this, &ExplorePage::saveSetting);
    connect(limit_editor_, &LimitEditor::edited, this, &ExplorePage::saveLimits);
}

void ExplorePage::forgetProject() { ticks_.clear(); }

/// Unless the user says otherwise: the current model, and the latest of each other response of its table.
bool ExplorePage::isTicked(const ModelEntry& model) const {
    if (const auto tick = ticks_.find(model.id); tick != ticks_.end()) return tick->second;
    const ModelEntry& current = *document().currentModel();
    const auto is_rival = [&](const ModelEntry& other) {
        return other.madeFrom("table") == model.madeFrom("table") &&
               other.value->target().name == model.value->target().name;
    };
    if (is_rival(current)) return current.id == model.id;
    const auto is_later_rival = [&](const ModelEntry& other) { return other.id > model.id && is_rival(other); };
    return model.madeFrom("table") == current.madeFrom("table") &&
           std::ranges::none_of(document().project().models(), is_later_rival);
}

void ExplorePage::takeTickedModels() {
    const Project& project = document().project();
    if (std::exchange(current_model_, document().currentModel()->id) != document().currentModel()->id) ticks_.clear();
    if (std::ranges::none_of(project.models(), [this](const ModelEntry& model) { return isTicked(model); })) {
        ticks_[current_model_] = true;  // there is always something to look at
    }
    std::vector<CheckList::Item> items;
    std::vector<std::shared_ptr<const TrainedModel>> ticked;
    stale_->clear();
    for (const ModelEntry& model : project.models()) {
        const std::optional<std::string> why_stale = project.whyOutOfDate(model.id);
        items.push_back({qs(model.name) + (isSimulated(*model.value) ? tr(" (simulated)") : QString()) +
                             (why_stale ? tr(" (out of date)") : QString()),
                         model.id, isTicked(model)});
        if (!items.back().ticked) continue;
        ticked.push_back(model.value);
        if (!why_stale) continue;
        stale_->showMessage(Tone::Warning,
                            tr("The model \"%1\" is out of date: %2.").arg(qs(model.name), qs(*why_stale)));
        stale_->offer(tr("Go to the model"), [this, id = model.id] {
            document().makeCurrent(id);
            document().showPage(PageId::Models);
        });
    }
    model_list_->setItems(items);
    if (ticked == shown_) return;
    shown_ = std::move(ticked);
    std::vector<TrainedModel> models;
    for (const auto& model : shown_) models.push_back(*model);
    state_ = {std::make_shared<const ModelSet>(std::move(models))};
    const QSignalBlocker quiet(form_);
    form_->setInputs(state_.models->inputs());
}

void ExplorePage::refresh() {
    if (!document().currentModel()) {
        return showEmpty(
            tr("No model to explore yet"),
            tr("Train a model of thrust, roughness or any other response. Then drag its inputs here, map the "
               "window of good settings, and find the best one."),
            {goTo(PageId::Models, tr("Train a model"))});
    }
    takeTickedModels();
    showBody();
    const SavedLimits saved = limitsSavedIn(document().project());
    state_.limits = saved.limitsOn(*state_.models);
    state_.confidence = saved.confidence;
    limit_editor_->showLimits(state_.models, state_.limits, state_.confidence);
    state_.setting = savedSetting();
    const QSignalBlocker quiet(form_);
    form_->setSetting(state_.setting);
    for (ExploreView* view : views_) view->setState(state_);
}

void ExplorePage::saveLimits(const std::vector<SettingLimit>& limits, double confidence) {
    const QString merge_key = limits.size() == state_.limits.size() ? "explore limits" : "";
    attempt([&] {
        SavedLimits saved = limitsSavedIn(document().project());
        saved.replaceLimitsOn(*state_.models, limits);
        saved.confidence = confidence;
        document().edit(
            tr("Change limits"), [&](Project& project) { project.setSettings(kExploreSettings, toJson(saved)); },
            merge_key);
    });
}

/// The models of one table share a setting.
std::string ExplorePage::settingSubject() const {
    const EntryInfo* current = document().project().find(current_model_);
    const EntryId table = current ? current->madeFrom("table") : kNoEntry;
    return std::to_string(table == kNoEntry ? current_model_ : table);
}

InputSetting ExplorePage::savedSetting() const {
    InputSetting setting = state_.models->typicalSetting();
    const std::optional<JsonView> saved = keptChoices(document().project(), kExploreSliders, settingSubject());
    for (std::size_t i = 0; saved && i < setting.size(); ++i) {
        const ModelInput& input = state_.models->inputs()[i];
        const std::optional<JsonView> value = saved->find(input.header());
        if (!value || value->isText() != input.isCategorical()) continue;
        if (!input.isCategorical()) {
            setting[i] = value->number();
        } else if (const auto level = std::ranges::find(input.levels, value->text()); level != input.levels.end()) {
            setting[i] = static_cast<double>(level - input.levels.begin());
        }
    }
    return setting;
}

void ExplorePage::saveSetting() {
    attempt([this] {
        // The inputs of models that are not ticked keep their values.
        const std::optional<JsonView> before = keptChoices(document().project(), kExploreSliders, settingSubject());
        Json saved = before ? before->json() : Json::object();
        for (std::size_t i = 0; i < form_->setting().size(); ++i) {
            const ModelInput& input = state_.models->inputs()[i];
            const double value = form_->setting()[i];
            saved[input.header()] = input.isCategorical() ? Json(inputValueText(input, value)) : Json(value);
        }
        keepChoices(document(), tr("Move the setting"), kExploreSliders, settingSubject(), saved, "explore setting");
    });
}

}  // namespace swarf::ui
