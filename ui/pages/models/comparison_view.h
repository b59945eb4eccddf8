#pragma once

#include <QLabel>
#include <QPushButton>
#include <vector>

#include "core/models/trained_model.h"
#include "ui/plots/qt_charts_view.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// Every kind's held-out error beside that of guessing the average.
class ComparisonView : public QWidget {
    Q_OBJECT

public:
    ComparisonView();

    /// Best first. With none, it says how to get some.
    void showComparison(std::vector<KindComparison> kinds);
    /// For a change of units or theme.
    void redraw();

signals:
    void modelWanted(const swarf::TrainedModel& model);

private:
    const TrainedModel* chosenModel() const;

    std::vector<KindComparison> kinds_;
    QLabel* summary_;
    QtChartsView* bars_;
    RowsView* table_;
    QPushButton* use_;
    QWidget* results_;
};

}  // namespace swarf::ui
