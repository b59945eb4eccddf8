#pragma once

#include <QCheckBox>
#include <QTabBar>

#include "core/mechanics/drilling/drill_trials.h"
#include "core/mechanics/drilling/hole_overlay.h"
#include "ui/plots/plot.h"

namespace swarf::ui {

/// Thrust above torque: along each kind of curve, or as predicted against measured.
class DrillingPlots : public QWidget {
    Q_OBJECT

public:
    /// A recorded hole, to lay the model over.
    struct Recorded {
        QString name;
        HoleOverlay overlay;
    };

    DrillingPlots();

    /// `fit` is the calibration's table rows, where they are at hand.
    void draw(const DrillForces& forces, const DrillSetting& setting, const std::optional<Recorded>& recorded,
              const DrillTableCalibration* fit);
    void turnToDepth() { tabs_->setCurrentIndex(0); }
    void turnToCalibration() { tabs_->setCurrentIndex(tabs_->count() - 1); }

signals:
    void viewChanged();

private:
    void drawCurve(Plot& plot, const Table& curve, std::size_t column,
                   const std::optional<DrillCalibration>& calibration) const;

    QTabBar* tabs_;
    QCheckBox* by_part_;
    QBoxLayout* pair_;
    Plot *thrust_, *torque_;
};

}  // namespace swarf::ui
