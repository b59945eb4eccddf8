#pragma once

#include <QLabel>
#include <QTimer>
#include <array>
#include <memory>

#include "core/solvers/scheduler.h"
#include "ui/plots/qt_charts_view.h"

namespace swarf::ui {

/// The swarm's best time, feasible share and fitness, by iteration, as it runs.
class SearchView : public QWidget {
    Q_OBJECT

public:
    SearchView();

    /// Starts afresh. The listener may be called from any thread, even once this view is gone.
    std::function<void(const ScheduleIteration&)> startListening();
    void stopListening();
    void showRunTimes(const RunTimes& times);
    void clear();
    void redraw();

private:
    struct Log;

    std::shared_ptr<Log> log_;
    std::array<QtChartsView*, 3> charts_;
    QLabel* summary_;
    RunTimes run_times_;
    QTimer ticker_;
};

}  // namespace swarf::ui
