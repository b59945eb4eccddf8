#pragma once

#include <QComboBox>
#include <memory>

#include "ui/plots/hole_canvas.h"

namespace swarf::ui {

/// The holes of a plan, to scale, coloured by feed, speed, wear, Ra, force or drill as the user chooses.
/// A hole is known by its index in Plan::holes, and -1 is none.
class HoleMap : public QWidget {
    Q_OBJECT

public:
    HoleMap();

    /// `series` is the plan's planSeries. A plan with no positions is set out in rows.
    void setPlan(const Plan& plan, std::vector<PlanSeries> series);

    /// Rings a hole, to follow the pointer in a linked view. It sends no signal.
    void highlightHole(int index) { canvas_->highlightHole(index); }

signals:
    void holeHovered(int index);
    void holeClicked(int index);

private:
    struct Content;

    void recolour();

    QComboBox* colouring_;
    HoleCanvas* canvas_;
    std::shared_ptr<const Content> content_;
};

}  // namespace swarf::ui
