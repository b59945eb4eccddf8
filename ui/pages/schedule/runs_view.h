#pragma once

#include "core/process/process.h"
#include "ui/document/document.h"
#include "ui/plots/plot.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// Every plan of the project in one table, with the feeds and speeds of the latest over one another.
class RunsView : public QWidget {
    Q_OBJECT

public:
    explicit RunsView(Document& document);

    void refresh();

private:
    void fillTable();
    void drawSetting(Plot& plot, const PlotAxis& measure, double Cut::*part);

    Document& document_;
    RowsView* table_;
    Plot* speeds_;
    Plot* feeds_;
};

}  // namespace swarf::ui
