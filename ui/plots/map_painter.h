#pragma once

#include <QPainter>
#include <QPalette>
#include <vector>

#include "core/report/sheet_units.h"
#include "ui/plots/hole_drawing.h"

namespace swarf::ui {

/// Where the part's millimetres fall on a painter. Y points up, and both axes have one scale.
struct HoleView {
    QRectF area;  // that the holes are drawn in
    QPointF centre_mm;
    double pixels_per_mm = 1;

    /// Shows all of `bounds_mm`, with room left in `whole` for the axes and the legend.
    static HoleView fitting(const QRectF& bounds_mm, const QRectF& whole, const QFontMetricsF& font);

    QPointF toPixels(QPointF mm) const;
    QPointF toMm(QPointF pixels) const;
};

/// Paints the axes, the path, the holes and the legend, in the painter's font and the palette's colours.
void paintHoleMap(QPainter& painter, const HoleDrawing& drawing, const HoleView& view, const QPalette& palette,
                  const SheetUnits& units);

/// Round values from `least` to `greatest`, about `count` of them.
std::vector<double> roundTicks(double least, double greatest, double count);

}  // namespace swarf::ui
