#pragma once

#include <QGridLayout>
#include <vector>

#include "core/job/plan.h"
#include "core/report/plan_series.h"
#include "ui/plots/plot.h"

namespace swarf::ui {

/// Speed, feed, wear, Ra and whatever else has a limit, hole by hole. The plots zoom together along the holes.
class PlanPlots : public QWidget {
    Q_OBJECT

public:
    /// `map` takes the space that the plots leave.
    explicit PlanPlots(QWidget* map);

    /// `outputs` each get a plot, after the speed and the feed.
    void showPlan(const Plan& plan, const std::vector<PlanSeries>& outputs);
    /// By its place in the plan; -1 for none.
    void markHole(int index);

signals:
    void holeHovered(int index);

private:
    Plot& nextPlot(const Plan& plan, const PlotAxis& measure);

    QGridLayout* grid_;
    QWidget* map_;
    std::vector<Plot*> plots_;
    std::size_t used_ = 0;
    std::vector<double> hole_numbers_;
};

/// One value of each hole.
template <class Read>
std::vector<double> byHole(const Plan& plan, Read read) {
    std::vector<double> values;
    values.reserve(plan.holes.size());
    for (const PlannedHole& hole : plan.holes) values.push_back(static_cast<double>(read(hole)));
    return values;
}

}  // namespace swarf::ui
