#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "ui/plots/map_painter.h"
#include "ui/report/pdf_blocks.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {

void paintSeriesChart(QPainter& painter, const QRectF& box, const PlanSeries& series, std::size_t first_hole,
                      const SheetUnits& units) {
    constexpr QRgb kLineColour = 0x0072B2, kLimitColour = 0xC04F00;
    const QRectF area = box.adjusted((series.isFurther() ? 34 : 26) * kPoint, 13 * kPoint, -8 * kPoint, -21 * kPoint);
    const double factor = units.factor(series.unit);
    const auto [lowest, highest] = series.extent();
    const bool from_zero = !series.isFurther() && lowest >= 0;
    const double span = highest > lowest && !from_zero ? highest - lowest : std::max(std::abs(highest), 1e-6);
    const double bottom = from_zero ? 0 : lowest - 0.1 * span, top = highest + 0.18 * span;
    const auto count = static_cast<double>(series.expected.size()), first = static_cast<double>(first_hole);
    const auto x_of = [&](double index) { return area.left() + area.width() * (index + 0.5) / count; };
    const auto y_of = [&](double value) { return area.bottom() - area.height() * (value - bottom) / (top - bottom); };
    const auto write = [&](QPointF anchor, Qt::Alignment alignment, const std::string& text, QRgb colour = 0) {
        painter.setPen(QColor(colour));
        painter.drawText(QRectF(anchor, QSizeF(0, 0)), static_cast<int>(alignment) | Qt::TextDontClip, qs(text));
    };
    const auto draw_steps = [&](const std::vector<double>& values, const QPen& pen) {
        QPolygonF line;
        for (std::size_t i = 0; i < values.size(); ++i) {
            line << QPointF(x_of(i - 0.5), y_of(values[i])) << QPointF(x_of(i + 0.5), y_of(values[i]));
        }
        painter.setPen(pen);
        painter.drawPolyline(line);
    };

    painter.setFont(TextStyle{8, true}.font());
    write(box.topLeft(), Qt::AlignLeft | Qt::AlignTop, units.header(series.name, series.unit));
    painter.setFont(TextStyle{7}.font());
    for (const double tick : roundTicks(bottom * factor, top * factor, 4)) {
        painter.fillRect(QRectF(area.left(), y_of(tick / factor), area.width(), 1), QColor(0xC8CDD3));
        write({area.left() - 2 * kPoint, y_of(tick / factor)}, Qt::AlignRight | Qt::AlignVCenter,
              formatNumber(tick, series.digits + 1));
    }
    for (const double tick : roundTicks(first - 0.5, first + count - 0.5, 4)) {
        if (tick == std::round(tick))
            write({x_of(tick - first), area.bottom() + kPoint}, Qt::AlignHCenter | Qt::AlignTop, formatFixed(tick, 0));
    }
    write({area.center().x(), box.bottom()}, Qt::AlignHCenter | Qt::AlignBottom, "Hole");
    if (series.isUncertain()) {
        for (const auto* bound : {&series.bound, &series.lower_bound})
            draw_steps(*bound, QPen(QColor(0x8A929B), kPoint / 2));
        write({area.right(), box.top()}, Qt::AlignRight | Qt::AlignTop, "thin grey: with margin", kSheetRemark.colour);
    }
    draw_steps(series.expected, QPen(QColor(kLineColour), count > 500 ? kPoint / 2 : kPoint));
    const auto draw_limit = [&](const std::string& name, double limit) {
        painter.setPen(QPen(QColor(kLimitColour), kPoint, Qt::DashLine));
        painter.drawLine(QLineF(area.left(), y_of(limit), area.right(), y_of(limit)));
        write({area.left() + 2 * kPoint, y_of(limit) - kPoint}, Qt::AlignLeft | Qt::AlignBottom,
              name + " " + units.quantity(limit, series.unit, series.digits), kLimitColour);
    };
    if (series.limit.least) draw_limit("Least", *series.limit.least);
    if (series.limit.greatest) draw_limit(series.limit.least ? "Greatest" : "Limit", *series.limit.greatest);
}

}  // namespace swarf::ui
