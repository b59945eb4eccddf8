#include "ui/pages/schedule/ra_curve_view.h"

#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {

RaCurveView::RaCurveView() : summary_(plainLabel()), plot_(new Plot) {
    plot_->setObjectName("raCurve");
    auto* layout = new QGridLayout(this);
    layout->addWidget(button(tr("Work out the curve"), "workOutRaCurve", [this] { emit wanted(); }), 0, 0);
    layout->addWidget(summary_, 0, 1);
    layout->addWidget(plot_, 1, 0, 1, 2);
    layout->setColumnStretch(1, 1);
    layout->setRowStretch(1, 1);
    redraw();
}

void RaCurveView::setCurve(std::vector<RaTradeOff> curve, const Job& job) {
    curve_ = std::move(curve);
    job_limit_um_ = job.limits.on("Ra").greatest.value_or(0);
    simulated_ = isSimulated(job.process);
    redraw();
}

void RaCurveView::redraw() {
    std::vector<double> limits_um, planned_s, single_s;
    QString summary = curve_.empty() ? tr("Plans the job again at tighter and looser Ra limits.")
                                     : tr("The upright line is the job's own limit.");
    QString too_tight;
    for (const RaTradeOff& point : curve_) {
        limits_um.push_back(point.ra_um);
        planned_s.push_back(point.times ? point.times->totalS() : kMissing);
        single_s.push_back(point.single_setting_s.value_or(kMissing));
        if (!point.times) too_tight = tr(" No plan meets %1 or less.").arg(shownQuantity(point.ra_um, "µm"));
    }
    summary_->setText(summary + too_tight);
    plot_->reset({tr("Ra limit"), "µm"}, {tr("Total time"), "s"});
    if (!curve_.empty()) {
        plot_->addLine(tr("Plan"), limits_um, planned_s, seriesColour(0))->setScatterStyle(QCPScatterStyle::ssDisc);
        plot_->addLine(tr("Single setting"), limits_um, single_s, seriesColour(5), Qt::DashLine);
        plot_->addMark(job_limit_um_, limitColour(), Qt::DashLine);
        if (simulated_) plot_->addCaption(tr("Simulated"));
    }
    plot_->showAll();
}

}  // namespace swarf::ui
