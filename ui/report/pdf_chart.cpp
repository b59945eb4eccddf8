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
    const QRectF area = box.adjusted(26 * kPoint, 13 * kPoint, -8 * kPoint, -21 * kPoint);
    const double factor = units.factor(series.unit);
    const double highest =
        std::max({std::ranges::max(series.bound), std::ranges::max(series.expected), series.limit.value_or(0)});
    const double top = highest > 0 ? 1.18 * highest : 1;
    const auto count = static_cast<double>(series.expected.size()), first = static_cast<double>(first_hole);
    const auto x_of = [&](double index) { return area.left() + area.width() * (index + 0.5) / count; };
    const auto y_of = [&](double value) { return area.bottom() - area.height() * value / top; };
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
    for (const double tick : roundTicks(0, top * factor, 4)) {
        painter.fillRect(QRectF(area.left(), y_of(tick / factor), area.width(), 1), QColor(0xC8CDD3));
        write({area.left() - 2 * kPoint, y_of(tick / factor)}, Qt::AlignRight | Qt::AlignVCenter, formatNumber(tick));
    }
    for (const double tick : roundTicks(first - 0.5, first + count - 0.5, 4)) {
        if (tick == std::round(tick))
            write({x_of(tick - first), area.bottom() + kPoint}, Qt::AlignHCenter | Qt::AlignTop, formatFixed(tick, 0));
    }
    write({area.center().x(), box.bottom()}, Qt::AlignHCenter | Qt::AlignBottom, "Hole");
    if (series.isUncertain()) {
        draw_steps(series.bound, QPen(QColor(0x8A929B), kPoint / 2));
        write({area.right(), box.top()}, Qt::AlignRight | Qt::AlignTop, "thin grey: with margin", kSheetRemark.colour);
    }
    draw_steps(series.expected, QPen(QColor(kLineColour), count > 500 ? kPoint / 2 : kPoint));
    if (series.limit) {
        painter.setPen(QPen(QColor(kLimitColour), kPoint, Qt::DashLine));
        painter.drawLine(QLineF(area.left(), y_of(*series.limit), area.right(), y_of(*series.limit)));
        write({area.left() + 2 * kPoint, y_of(*series.limit) - kPoint}, Qt::AlignLeft | Qt::AlignBottom,
              "Limit " + units.quantity(*series.limit, series.unit, 3), kLimitColour);
    }
}

}  // namespace swarf::ui
