#include "ui/pages/schedule/plan_plots.h"

#include "ui/widgets/labels.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {

PlanPlots::PlanPlots(QWidget* map) : grid_(new QGridLayout(this)), map_(map) {
    grid_->addWidget(map_);
    grid_->setContentsMargins({});
    grid_->setSpacing(3);
    for (const int line : {0, 1}) grid_->setRowStretch(line, 1);
}

Plot& PlanPlots::nextPlot(const Plan& plan, const PlotAxis& measure) {
    if (used_ == plots_.size()) {
        Plot* added = plots_.emplace_back(new Plot);
        added->setObjectName(QString("planPlot%1").arg(plots_.size()));
        setWholeNumberTicker(*added->xAxis, 5);
        added->yAxis->ticker()->setTickCount(4);
        connect(added, &Plot::hoverEnded, this, [this] { emit holeHovered(-1); });
        connect(added, &Plot::hovered, this, [this](double number) {
            const double index = std::round(number - hole_numbers_.front());
            emit holeHovered(index >= 0 && index < static_cast<double>(hole_numbers_.size()) ? qRound(index) : -1);
        });
        connect(added->xAxis, qOverload<const QCPRange&>(&QCPAxis::rangeChanged), this, [this](const QCPRange& range) {
            for (Plot* plot : plots_) {
                plot->xAxis->setRange(range);
                plot->replot(QCustomPlot::rpQueuedReplot);
            }
        });
    }
    Plot& plot = *plots_[used_++];
    plot.reset({plan.evidence.simulated ? tr("Hole (simulated data)") : tr("Hole")}, measure);
    // With more changes than this the marks would run together, and the saw-tooth shows them anyway.
    constexpr std::size_t kMostChangesMarked = 60;
    for (const PlannedHole& hole : plan.holes) {
        if (hole.new_drill && plan.times.changes <= kMostChangesMarked) {
            plot.addMark(static_cast<double>(hole.number) - 0.5, palette().color(QPalette::PlaceholderText));
        }
    }
    return plot;
}

void PlanPlots::showPlan(const Plan& plan, const std::vector<PlanSeries>& outputs) {
    used_ = 0;
    hole_numbers_ = byHole(plan, [](const PlannedHole& hole) { return hole.number; });
    const auto add_setting = [&](const PlotAxis& measure, double Cut::*part) {
        Plot& plot = nextPlot(plan, measure);
        plot.addSteps(tr("Plan"), hole_numbers_,
                      byHole(plan, [part](const PlannedHole& hole) { return hole.cut.*part; }), seriesColour(0));
        if (!plan.single_setting) return;
        plot.addLine(tr("Single setting"), hole_numbers_,
                     std::vector(plan.holes.size(), plan.single_setting->cut.*part), seriesColour(5), Qt::DashLine);
    };
    add_setting({tr("Speed"), "rpm"}, &Cut::rpm);
    add_setting({tr("Feed"), "mm/min"}, &Cut::feed_mm_min);

    for (const PlanSeries& output : outputs) {
        Plot& plot = nextPlot(plan, {qs(output.name), output.unit});
        plot.addSteps(output.isUncertain() ? tr("Expected") : QString(), hole_numbers_, output.expected,
                      seriesColour(0));
        if (output.isUncertain())
            plot.addSteps(tr("With margin"), hole_numbers_, output.bound, seriesColour(5))
                ->setPen(QPen(seriesColour(5), 1));
        if (output.lower_bound != output.expected)
            plot.addSteps({}, hole_numbers_, output.lower_bound, seriesColour(5))->setPen(QPen(seriesColour(5), 1));
        plot.addLimits(output.limit, output.isFurther());
    }

    const std::size_t columns = (used_ + 1) / 2;
    for (std::size_t i = 0; i < plots_.size(); ++i) {
        grid_->removeWidget(plots_[i]);
        if (i < used_) grid_->addWidget(plots_[i], static_cast<int>(i / columns), static_cast<int>(i % columns));
        plots_[i]->setVisible(i < used_);
        if (i < used_) plots_[i]->showAll();
    }
    const int last = static_cast<int>(columns) - 1;
    const bool has_gap = used_ % 2 == 1;
    grid_->removeWidget(map_);
    has_gap ? grid_->addWidget(map_, 1, last) : grid_->addWidget(map_, 0, last + 1, 2, 1);
    for (int i = 0; i < grid_->columnCount(); ++i) grid_->setColumnStretch(i, i <= last + (has_gap ? 0 : 1) ? 1 : 0);
}

void PlanPlots::markHole(int index) {
    const bool any = index >= 0 && static_cast<std::size_t>(index) < hole_numbers_.size();
    for (std::size_t i = 0; i < used_; ++i) {
        plots_[i]->setCursorAt(any ? std::optional(hole_numbers_[index]) : std::nullopt);
    }
}

}  // namespace swarf::ui
