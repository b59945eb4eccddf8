#include "ui/pages/explore/best_view.h"

#include "ui/pages/explore/limit_editor.h"
#include "ui/plots/model_plot.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {

BestView::BestView()
    : objective_(choiceBox("objective")),
      aim_(choiceThatRedraws("aim")),
      target_(new QuantityBox({}, -1e12, 1e12)),
      held_(new CheckList("held", 12)),
      setting_(new RowsView),
      outcome_(new RowsView) {
    target_->setObjectName("aimValue");
    setting_->setObjectName("bestSetting");
    outcome_->setObjectName("bestOutcome");
    setChoices(*aim_, {{tr("as small as can be"), static_cast<int>(SettingAim::Least)},
                       {tr("as large as can be"), static_cast<int>(SettingAim::Greatest)},
                       {tr("as near as can be to"), static_cast<int>(SettingAim::Target)}});
    QWidget* holding =
        column({labelFor(tr("Hold where they are"), held_), held_,
                hintLabel(tr("Tick what you cannot change, such as the drill. The search moves the rest, and "
                             "stays inside what was tried.")),
                nullptr});
    holding->setFixedWidth(210);
    setParts(row({labelFor(tr("Make"), objective_), objective_, aim_, target_,
                  mainButton(tr("Find the &best setting"), "findBest", [this] { search(); })}),
             row({holding, column({setting_, outcome_})}));
    connect(objective_, &QComboBox::currentIndexChanged, this, [this] {
        takeObjective();
        requestRedraw();
    });
    connect(target_, &QuantityBox::valueChanged, this, &BestView::requestRedraw);
    connect(held_, &CheckList::toggled, this, &BestView::requestRedraw);
}

void BestView::takeModels() {
    answer_.reset();
    const QString before = objective_->currentText();
    setChoices(*objective_, variableChoices(*state().models));
    std::vector<CheckList::Item> items;
    const std::vector<CheckList::Item> earlier = held_->currentItems();
    for (const auto& [name, index] : inputChoices(true)) {
        const auto same = std::ranges::find(earlier, name, &CheckList::Item::text);
        items.push_back({name, index, same != earlier.end() && same->ticked});
    }
    held_->setItems(items);
    if (objective_->currentText() != before) takeObjective();
}

void BestView::takeObjective() {
    const SetVariable variable = chosenVariable(*objective_, *state().models);
    target_->setUnit(variable.unit(*state().models));
    target_->showValue(startingValue(variable, *state().models, 0.5));
    // An input, such as the feed, is usually wanted large, and a response small.
    const QSignalBlocker quiet(aim_);
    aim_->setCurrentIndex(
        aim_->findData(static_cast<int>(variable.is_input ? SettingAim::Greatest : SettingAim::Least)));
}

BestSettingRequest BestView::request() const {
    BestSettingRequest wanted{chosenVariable(*objective_, *state().models),
                              static_cast<SettingAim>(aim_->currentData().toInt()), target_->value(), state().limits,
                              state().confidence};
    for (const int input : held_->tickedKeys()) wanted.held[input] = state().setting[input];
    return wanted;
}

void BestView::search() {
    answer_.reset();
    redraw();
    message().clear();
    runner().run(
        tr("Finding the best setting"),
        [models = state().models, wanted = request()](const Progress& progress) {
            return Answer{wanted, findBestSetting(*models, wanted, progress)};
        },
        [this](const Answer& answer) {
            answer_ = answer;
            emit settingWanted(answer.best.setting);
            requestRedraw();
        });
}

void BestView::redraw() {
    target_->setVisible(request().aim == SettingAim::Target);
    // An answer to another question must not pass for the answer to this one.
    if (answer_ && answer_->request == request()) return showAnswer(*answer_);
    setting_->setRows({tr("Input"), tr("Best value"), {}}, {});
    outcome_->setRows({tr("Result"), tr("Value"), {}}, {});
    message().showMessage(Tone::Info, tr("Choose what to improve, add limits on the left, and press the button. For "
                                         "the fastest cut, make the feed as large as can be."));
}

void BestView::showAnswer(const Answer& answer) {
    const ModelSet& models = *state().models;
    const BestSetting& best = answer.best;
    std::vector<QStringList> inputs, results;
    for (std::size_t i = 0; i < best.setting.size(); ++i) {
        const ModelInput& input = models.inputs()[i];
        inputs.push_back({qs(input.name), shownInputValue(input, best.setting[i]),
                          answer.request.held.contains(i) ? tr("held") : QString()});
    }
    for (std::size_t model = 0; model < best.predictions.size(); ++model) {
        const ModelResponse& response = models.responses()[models.responseOf(model)];
        results.push_back({qs(response.name), shownPrediction(best.predictions[model], response.unit),
                           tr("95% interval, by %1").arg(qs(models.label(model)))});
    }
    for (std::size_t i = 0; i < best.limits.size(); ++i) {
        const SettingLimit& limit = answer.request.limits[i];
        const QString bound = shownQuantity(best.limits[i].bound, limit.variable.unit(models));
        results.push_back({shownLimit(models, limit),
                           limit.variable.is_input
                               ? bound
                               : (limit.is_greatest ? tr("%2% sure to be under %1") : tr("%2% sure to be over %1"))
                                     .arg(bound)
                                     .arg(100 * answer.request.confidence),
                           best.limits[i].binds ? tr("this limit decides") : tr("met with room to spare")});
    }
    setting_->setRows({tr("Input"), tr("Best value"), {}}, std::move(inputs));
    outcome_->setRows({tr("Result"), tr("Value"), {}}, std::move(results));

    const SetVariable objective = answer.request.objective;
    const QStringList cautions = qs(models.cautions());
    const QString headline =
        tr("Best: %1 %2. The sliders were moved there; confirm it with a trial.")
            .arg(qs(objective.name(models)), shownQuantity(best.objective, objective.unit(models)));
    message().showMessage(cautions.isEmpty() ? Tone::Good : Tone::Warning,
                          (QStringList{headline} + cautions + shownNotes(best.notes)).join(' '));
}

}  // namespace swarf::ui
