#pragma once

#include <QLabel>
#include <QPushButton>

#include "core/solvers/scheduler.h"
#include "ui/plots/plot.h"

namespace swarf::ui {

/// What a tighter or looser Ra limit does to the total time.
class RaCurveView : public QWidget {
    Q_OBJECT

public:
    RaCurveView();

    void setCurve(std::vector<RaTradeOff> curve, const Job& job);
    void clear() { setCurve({}, {}); }
    void redraw();

signals:
    void wanted();

private:
    std::vector<RaTradeOff> curve_;
    double job_limit_um_ = 0;
    bool simulated_ = false;
    QLabel* summary_;
    Plot* plot_;
};

}  // namespace swarf::ui
