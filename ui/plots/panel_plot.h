#pragma once

#include <optional>
#include <vector>

#include "ui/plots/model_plot.h"

namespace swarf::ui {

/// A grid of equal panels. Those of a column share their x axis, and those of a row their y axis, zoom included.
class PanelPlot : public ModelPlot {
public:
    PanelPlot();

    QSize minimumSizeHint() const override { return least_size_; }

protected:
    struct Place {
        int row, column;
    };

    /// Replaces the panels, and all that is in them. Each row gets `heading_height` pixels of free space above it.
    void setPanels(const std::vector<PlotAxis>& columns, const std::vector<PlotAxis>& rows, int heading_height);
    QCPAxisRect* panel(int row, int column) const { return static_cast<QCPAxisRect*>(grid_->element(row, column)); }
    QCPAxis* across(int column) const { return panel(grid_->rowCount() - 1, column)->axis(QCPAxis::atBottom); }
    QCPAxis* up(int row) const { return panel(row, 0)->axis(QCPAxis::atLeft); }
    std::optional<Place> placeAt(QPoint position) const;

    void keyPressEvent(QKeyEvent* event) override;

private:
    void linkAxes();

    QCPLayoutGrid* grid_;
    QSize least_size_{140, 100};
};

}  // namespace swarf::ui
