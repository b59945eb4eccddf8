#include "ui/pages/models/comparison_view.h"

#include "core/base/text.h"
#include "core/models/model_kinds.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/sentences.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {

ComparisonView::ComparisonView() : summary_(plainLabel()), bars_(new QtChartsView), table_(new RowsView) {
    table_->setObjectName("comparison");
    table_->setSelectionMode(QAbstractItemView::SingleSelection);
    use_ = button(tr("Use the selected kind"), "useKind", [this] {
        if (const TrainedModel* model = chosenModel()) emit modelWanted(*model);
    });
    connect(table_, &RowsView::rowChosen, this, [this] { use_->setEnabled(chosenModel() != nullptr); });
    results_ = column({bars_, table_, row({use_, nullptr})});
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(summary_, 0, Qt::AlignTop);
    layout->addWidget(results_, 1);
    redraw();
}

const TrainedModel* ComparisonView::chosenModel() const {
    const auto index = static_cast<std::size_t>(table_->currentIndex().row());
    if (index >= kinds_.size()) return nullptr;
    const std::optional<TrainedModel>& model = kinds_[index].model;
    return model ? &*model : nullptr;
}

void ComparisonView::showComparison(std::vector<KindComparison> kinds) {
    kinds_ = std::move(kinds);
    redraw();
}

void ComparisonView::redraw() {
    const TrainedModel* best = nullptr;
    QStringList labels;
    std::vector<double> errors;
    std::vector<QStringList> rows;
    for (const KindComparison& each : kinds_) {
        const QString label = qs(modelKind(each.kind).label);
        const std::optional<ModelValidation> none;
        const std::optional<ModelValidation>& validation = each.model ? each.model->validation() : none;
        if (!each.model || !validation) {
            rows.push_back({label, "-", "-", shownText(each.refusal)});
            continue;
        }
        if (!best) best = &*each.model;
        const HeldOutScores& scores = validation->scores;
        labels << label;
        errors.push_back(scores.rmse);
        QString remark = scores.useful ? tr("Useful") : tr("Not clearly better than the average");
        if (each.kind == "mean") remark = tr("The figure to beat");
        if (each.kind == "auto") remark += tr("; it chose: %1").arg(qs(each.model->label()));
        rows.push_back(
            {label, shownNumber(scores.rmse, best->target().unit, 3), qs(formatFixed(scores.q2, 2)), remark});
    }
    results_->setVisible(best != nullptr);
    if (!best)
        return summary_->setText(tr(
            "Press Compare all kinds to see each kind's error on held-out rows, beside that of guessing the average."));

    const ModelVariable& target = best->target();
    summary_->setText(
        tr("Errors in %1 on held-out rows. The winner's is a little flattering, since it was picked for being lowest; "
           "the automatic choice's error allows for its choosing.")
            .arg(qs(target.name)));
    table_->setRows({tr("Kind"), shownHeader(tr("Typical error"), target.unit), tr("Q²"), tr("Verdict")},
                    std::move(rows));
    table_->selectRow(0);
    bars_->reset({tr("Typical error, shorter is better"), target.unit}, {});
    bars_->addBars(labels, errors, seriesColour(0));
    if (best->training().simulated) bars_->addCaption(tr("Simulated data"));
    bars_->showAll();
}

}  // namespace swarf::ui
