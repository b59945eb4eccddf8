#include "ui/pages/milling/milling_evidence_view.h"

#include "core/base/text.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {

MillingEvidenceView::MillingEvidenceView()
    : kinds_(new RowsView), cuts_(new RowsView), overlay_(new Plot), notes_(new Banner) {
    kinds_->setObjectName("millingKinds");
    cuts_->setObjectName("millingCuts");
    kinds_->setFixedHeight(5 * (fontMetrics().height() + 7) + 8);
    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(4);
    layout->addWidget(
        hintLabel(tr("Each cut is predicted by a model that was fitted without it. Choose a row to use that model, or "
                     "to see that cut.")));
    layout->addWidget(kinds_);
    layout->addWidget(cuts_, 2);
    layout->addWidget(overlay_, 3);
    layout->addWidget(notes_);
    connect(kinds_, &RowsView::rowChosen, this, [this](int kind) { emit kindChosen(kind); });
    connect(cuts_, &RowsView::rowChosen, this, &MillingEvidenceView::showCut);
}

void MillingEvidenceView::showCalibration(std::shared_ptr<const MillingCalibration> calibration, std::size_t kind) {
    if (calibration != calibration_) {
        kinds_->setFigures(millingComparisonTable(*calibration));
        cut_ = 0;
    }
    calibration_ = std::move(calibration);
    kind_ = kind;
    kinds_->highlightRow(static_cast<int>(kind));
    cuts_->setFigures(millingCutTable(*calibration_, kind));
    showCut(cut_);
}

void MillingEvidenceView::showCut(int cut) {
    cut_ = cut;
    cuts_->highlightRow(cut);
    const ReducedMillingCut& reduced = calibration_->cuts[cut];
    const std::vector<MillingCheck>& checks = calibration_->candidates[kind_].held_out;
    overlay_->reset({tr("Tooth angle in %1").arg(qs(printable(reduced.name))), "°"}, {tr("Force"), "N"});
    int colour = 0;
    for (const auto& [name, axis] : {std::pair{"Fx", &PlaneForce::x_n}, {"Fy", &PlaneForce::y_n}}) {
        std::vector<double> angles, recorded, predicted;
        for (const MillingBin& bin : reduced.bins) {
            if (!checks.empty()) predicted.push_back(checks[cut].predicted[angles.size()].*axis);
            angles.push_back(bin.angle_deg);
            recorded.push_back(bin.force.*axis);
        }
        overlay_->addPoints(tr("%1, average tooth").arg(name), angles, recorded, seriesColour(colour))
            ->setScatterStyle({QCPScatterStyle::ssDisc, 4});
        if (!checks.empty()) overlay_->addLine(tr("%1, predicted").arg(name), angles, predicted, seriesColour(colour));
        ++colour;
    }
    overlay_->showAll();
    notes_->showMessage(Tone::Warning, reduced.notes.empty()
                                           ? QString()
                                           : tr("In this cut, %1.").arg(shownText(join(reduced.notes, "; "))));
}

}  // namespace swarf::ui
