#include "ui/plots/panel_plot.h"

#include "ui/widgets/display_units.h"

namespace swarf::ui {

PanelPlot::PanelPlot() : grid_(new QCPLayoutGrid) {
    plotLayout()->remove(axisRect());
    plotLayout()->addElement(1, 0, grid_);
}

void PanelPlot::setPanels(const std::vector<PlotAxis>& columns, const std::vector<PlotAxis>& rows, int heading_height) {
    constexpr int kGap = 10;
    constexpr int kLeastPanelHeight = 80;
    constexpr int kLongestName = 130;
    clearPlottables();
    clearItems();
    grid_->clear();
    // The axes draw in the grid's margins, so that every panel is the same size.
    const QFontMetrics metrics = fontMetrics();
    const QMargins margins(metrics.height() + metrics.horizontalAdvance("0.0000") + 12, heading_height + 4, kGap + 4,
                           2 * metrics.height() + 12);
    grid_->setMargins(margins);
    grid_->setColumnSpacing(kGap);
    grid_->setRowSpacing(heading_height + 4);
    for (std::size_t i = 0; i < rows.size() * columns.size(); ++i) {
        auto* added = new QCPAxisRect(this);
        grid_->addElement(static_cast<int>(i / columns.size()), static_cast<int>(i % columns.size()), added);
        added->setAutoMargins(QCP::msNone);
        added->setMargins({});
        for (QCPAxis* axis : added->axes()) {
            axis->setTickLabels(false);
            axis->setLayer("axes");
            axis->grid()->setLayer("grid");
        }
    }
    const auto name = [&](QCPAxis* axis, const PlotAxis& measure) {
        axis->setTickLabels(true);
        axis->setLabel(shownHeader(metrics.elidedText(measure.name, Qt::ElideRight, kLongestName), measure.unit));
        return metrics.horizontalAdvance(axis->label());
    };
    int widest = 90;
    for (int i = 0; i < grid_->columnCount(); ++i) widest = std::max(widest, name(across(i), columns[i]));
    for (int i = 0; i < grid_->rowCount(); ++i) name(up(i), rows[i]);
    least_size_ = QSize((widest + kGap) * grid_->columnCount(),
                        (kLeastPanelHeight + heading_height) * grid_->rowCount() + 2 * metrics.height())
                      .grownBy(margins);
    updateGeometry();
    linkAxes();
    applyPalette();
}

void PanelPlot::linkAxes() {
    const auto link = [](QCPAxis* leader, QCPAxis* follower) {
        if (leader == follower) return;
        connect(leader, qOverload<const QCPRange&>(&QCPAxis::rangeChanged), follower,
                qOverload<const QCPRange&>(&QCPAxis::setRange));
        connect(follower, qOverload<const QCPRange&>(&QCPAxis::rangeChanged), leader,
                qOverload<const QCPRange&>(&QCPAxis::setRange));
        follower->setTicker(leader->ticker());
    };
    for (int row = 0; row < grid_->rowCount(); ++row) {
        for (int column = 0; column < grid_->columnCount(); ++column) {
            link(across(column), panel(row, column)->axis(QCPAxis::atBottom));
            link(up(row), panel(row, column)->axis(QCPAxis::atLeft));
        }
    }
}

std::optional<PanelPlot::Place> PanelPlot::placeAt(QPoint position) const {
    for (int row = 0; row < grid_->rowCount(); ++row) {
        for (int column = 0; column < grid_->columnCount(); ++column) {
            if (panel(row, column)->rect().contains(position)) return Place{row, column};
        }
    }
    return std::nullopt;
}

void PanelPlot::keyPressEvent(QKeyEvent* event) {
    const int key = event->key();
    if (key != Qt::Key_Plus && key != Qt::Key_Equal && key != Qt::Key_Minus) return ModelPlot::keyPressEvent(event);
    for (int row = 0; row < grid_->rowCount(); ++row) up(row)->scaleRange(key == Qt::Key_Minus ? 1.25 : 0.8);
    setZoomed();
    replot(rpQueuedReplot);
}

}  // namespace swarf::ui
