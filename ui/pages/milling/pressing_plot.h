#pragma once

#include "core/mechanics/milling/milling_forces.h"
#include "ui/plots/plot.h"

namespace swarf::ui {

/// The pressing force on the outer ply around the cutter, as seen from the spindle, with the arcs where burrs are
/// likely.
class PressingPlot : public Plot {
    Q_OBJECT

public:
    PressingPlot();

    void showRevolution(const MillingRevolution& revolution);

protected:
    QString readOut(QPoint position) const override;
    Table numbers() const override { return millingRevolutionTable(revolution_); }

private:
    void addSector(const QString& name, const MillingArc& arc, const QColor& colour);
    void addGrid();
    void addWords(const QString& text, QPointF place, Qt::Alignment alignment);

    MillingRevolution revolution_;
    double radius_ = 1;  // of the outer ring, in the shown unit
};

}  // namespace swarf::ui
