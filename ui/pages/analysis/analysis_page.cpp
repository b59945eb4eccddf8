#include "ui/pages/analysis/analysis_page.h"

#include <nlohmann/json.hpp>

#include <utility>

#include "ui/document/kept_choices.h"
#include "ui/forms/column_chooser.h"
#include "ui/pages/analysis/effects_views.h"
#include "ui/pages/analysis/forecast_view.h"
#include "ui/widgets/choices.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {
namespace {

constexpr const char* kAnalysisSettings = "analysis";

EffectsRequest savedEffectsRequest(const JsonView& json) {
    const auto* goal = std::ranges::find(kTaguchiGoals, json["goal"].text(), &TaguchiGoalName::id);
    if (goal == kTaguchiGoals.end()) json["goal"].fail("is not a goal that this Swarf knows");
    return {json["response"].text(),     json["inputs"].texts(),         goal->goal,
            json["interactions"].flag(), json["average_repeats"].flag(), json["pooled"].texts()};
}

}  // namespace

AnalysisPage::AnalysisPage(Document& document)
    : Page(document),
      columns_(new ColumnChooser(document)),
      goal_(choiceBox("goal")),
      interactions_(new QCheckBox(tr("Test pairs of inputs too"))),
      average_repeats_(new QCheckBox(tr("Average the repeats of a setting"))),
      pooled_(new CheckList("pooled", 6)),
      effect_options_(new QWidget),
      tabs_(tabBook("views")) {
    for (const TaguchiGoalName& goal : kTaguchiGoals) goal_->addItem(qs(goal.label));
    interactions_->setObjectName("interactions");
    average_repeats_->setObjectName("averageRepeats");
    average_repeats_->setToolTip(tr("For several readings of one run, which are not separate trials"));
    QFormLayout* options = formIn(effect_options_);
    options->addRow(tr("&Goal"), goal_);
    options->addRow(new FoldingSection(
        tr("Expert settings"),
        column({interactions_, average_repeats_, labelFor(tr("Count as error (pool)"), pooled_), pooled_})));

    tabs_->addTab(new MainEffectsView(false), tr("Main effects"));
    tabs_->addTab(new MainEffectsView(true), tr("Signal to noise"));
    tabs_->addTab(new AnovaView, tr("ANOVA"));
    tabs_->addTab(new AnovaResidualsView, tr("Residuals"));
    tabs_->addTab(new GradesView, tr("Grey grades"));
    tabs_->addTab(new ForecastView, tr("Forecast"));
    setBody(controlsBeside(column({columns_, effect_options_, nullptr}), tabs_, 290));

    connect(columns_, &ColumnChooser::changed, this, &AnalysisPage::saveRequest);
    connect(goal_, &QComboBox::activated, this, &AnalysisPage::saveRequest);
    connect(interactions_, &QCheckBox::clicked, this, &AnalysisPage::saveRequest);
    connect(average_repeats_, &QCheckBox::clicked, this, &AnalysisPage::saveRequest);
    connect(pooled_, &CheckList::toggled, this, &AnalysisPage::saveRequest);
    connect(tabs_, &QTabWidget::currentChanged, this, &AnalysisPage::requestRefresh);
}

EffectsRequest AnalysisPage::requestInForm() const {
    EffectsRequest request{columns_->response(), columns_->inputs(), kTaguchiGoals[goal_->currentIndex()].goal,
                           interactions_->isChecked(), average_repeats_->isChecked()};
    for (const CheckList::Item& item : pooled_->currentItems()) {
        const std::string input = item.text.toStdString();
        if (item.ticked && std::ranges::count(request.factors, input) > 0) request.pooled.push_back(input);
    }
    return request;
}

void AnalysisPage::showRequest(const EffectsRequest& request) {
    columns_->choose(request.target, request.factors);
    goal_->setCurrentIndex(static_cast<int>(std::ranges::find(kTaguchiGoals, request.goal, &TaguchiGoalName::goal) -
                                            kTaguchiGoals.begin()));
    interactions_->setChecked(request.interactions);
    average_repeats_->setChecked(request.average_repeats);
    std::vector<CheckList::Item> items;
    for (const std::string& input : columns_->inputs())
        items.push_back({qs(input), 0, std::ranges::count(request.pooled, input) > 0});
    pooled_->setItems(items);
}

void AnalysisPage::saveRequest() {
    const TableEntry* table = document().currentTable();
    if (!table) return;
    const EffectsRequest request = requestInForm();
    const Json json{{"response", request.target},
                    {"inputs", request.factors},
                    {"goal", kTaguchiGoals[goal_->currentIndex()].id},
                    {"interactions", request.interactions},
                    {"average_repeats", request.average_repeats},
                    {"pooled", request.pooled}};
    attempt([&] {
        keepChoices(document(), tr("Change the analysis"), kAnalysisSettings, std::to_string(table->id), json);
    });
}

void AnalysisPage::refresh() {
    const TableEntry* table = document().currentTable();
    if (!table) {
        return showEmpty(tr("No trials to analyse yet"),
                         tr("Open a table of trials to see which settings matter most, or a wear series to forecast "
                            "when it reaches its limit."),
                         {goTo(PageId::Trials, tr("Open a table"))});
    }
    const std::optional<JsonView> saved =
        keptChoices(document().project(), kAnalysisSettings, std::to_string(table->id));
    if (std::exchange(shows_saved_, saved.has_value()) && !saved) columns_->forgetTable();
    columns_->showTable(*table);
    showRequest(saved ? savedEffectsRequest(*saved) : EffectsRequest{columns_->response(), columns_->inputs()});
    auto* view = static_cast<AnalysisView*>(tabs_->currentWidget());
    effect_options_->setVisible(dynamic_cast<EffectsView*>(view) != nullptr);
    view->ask({table->value, requestInForm()});
    showBody();
}

}  // namespace swarf::ui
