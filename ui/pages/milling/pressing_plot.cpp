#include "ui/pages/milling/pressing_plot.h"

#include <algorithm>
#include <cmath>

#include "ui/widgets/display_units.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {
namespace {

/// The tooth angle runs clockwise from straight up, and the feed is to the right.
QPointF aroundCutter(double angle_deg, double radius) {
    return radius * QPointF(std::sin(qDegreesToRadians(angle_deg)), std::cos(qDegreesToRadians(angle_deg)));
}

}  // namespace

PressingPlot::PressingPlot() {
    xAxis->setVisible(false);
    yAxis->setVisible(false);

    // Circles stay round at any size: the axis with room to spare takes the wider range.
    connect(this, &QCustomPlot::afterLayout, this, [this] {
        const QSizeF room = axisRect()->rect().size();
        if (room.isEmpty()) return;
        if (isZoomed()) return xAxis->setScaleRatio(yAxis);
        const double per_pixel = std::max(2.45 * radius_ / room.height(), 1.9 * radius_ / room.width());
        xAxis->setRange(0.4 * radius_, per_pixel * room.width(), Qt::AlignCenter);
        yAxis->setRange(0, per_pixel * room.height(), Qt::AlignCenter);
    });
}

void PressingPlot::showRevolution(const MillingRevolution& revolution) {
    revolution_ = revolution;
    reset({tr("Tooth angle"), "°"}, {tr("Pressing on the outer ply"), "N/mm"});
    const double greatest = std::max(1e-3, std::ranges::max(revolution.outer_pressing_n_mm) * yFactor());
    const double decade = std::pow(10, std::floor(std::log10(greatest)));
    radius_ = std::ceil(greatest / decade) * decade;
    addGrid();
    addSector(shownHeader(tr("Pressing on the outer ply"), "N/mm"), {}, seriesColour(0));
    for (const MillingArc& arc : revolution.burr_arcs) {
        addSector(&arc == revolution.burr_arcs.data() ? tr("Burrs and tears likeliest") : QString(), arc,
                  limitColour());
    }
    showKeepingZoom();
}

void PressingPlot::addSector(const QString& name, const MillingArc& arc, const QColor& colour) {
    auto* sector = new QCPCurve(xAxis, yAxis);
    sector->addData(0, 0);
    for (std::size_t i = 0; i < revolution_.angle_deg.size(); ++i) {
        const double angle = revolution_.angle_deg[i];
        const QPointF point = aroundCutter(angle, std::max(0.0, revolution_.outer_pressing_n_mm[i]) * yFactor());
        if (angle >= arc.entry_deg && angle < arc.exit_deg) sector->addData(point.x(), point.y());
    }
    sector->addData(0, 0);
    sector->setPen(QPen(colour, 1));
    sector->setBrush(withAlpha(colour, arc.sizeDeg() < 180 ? 0.55 : 0.2));
    sector->setName(name);
    if (!name.isEmpty()) sector->addToLegend();
}

void PressingPlot::addGrid() {
    const QPen pen(withAlpha(palette().color(QPalette::Text), 0.25));
    for (const double radius : {radius_ / 2, radius_}) {
        auto* ring = new QCPCurve(xAxis, yAxis);
        for (int angle = 0; angle <= 180; angle += 4)
            ring->addData(aroundCutter(angle, radius).x(), aroundCutter(angle, radius).y());
        ring->setPen(pen);
        addWords(QString::number(radius) + ' ', {0, radius}, Qt::AlignRight | Qt::AlignVCenter);
    }
    for (int angle = 0; angle <= 180; angle += 30) {
        auto* spoke = new QCPItemLine(this);
        spoke->start->setCoords(0, 0);
        spoke->end->setCoords(aroundCutter(angle, radius_));
        spoke->setPen(pen);
        addWords(angle == 90 ? tr("90°\nfeed →") : QString("%1°").arg(angle),
                 aroundCutter(angle, (angle == 90 ? 1.04 : 1.13) * radius_),
                 angle == 90 ? Qt::AlignLeft | Qt::AlignVCenter : Qt::AlignCenter);
    }
}

void PressingPlot::addWords(const QString& text, QPointF place, Qt::Alignment alignment) {
    auto* words = new QCPItemText(this);
    words->position->setCoords(place);
    words->setPositionAlignment(alignment);
    words->setText(text);
    words->setFont(font());
    words->setColor(palette().color(QPalette::Text));
    words->setClipToAxisRect(false);
}

QString PressingPlot::readOut(QPoint position) const {
    const double angle =
        qRadiansToDegrees(std::atan2(xAxis->pixelToCoord(position.x()), yAxis->pixelToCoord(position.y())));
    const std::size_t step = std::ranges::lower_bound(revolution_.angle_deg, angle) - revolution_.angle_deg.begin();
    if (angle < 0 || step == revolution_.angle_deg.size()) return {};
    return tr("At %1°: %2").arg(angle, 0, 'f', 0).arg(shownQuantity(revolution_.outer_pressing_n_mm[step], "N/mm", 3));
}

}  // namespace swarf::ui
