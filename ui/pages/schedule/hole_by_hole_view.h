#pragma once

#include <memory>

#include "ui/pages/schedule/pin_editor.h"
#include "ui/pages/schedule/plan_plots.h"
#include "ui/plots/hole_map.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// A plan's plots, table and map. The hole under the pointer in one is marked in the others.
class HoleByHoleView : public QWidget {
    Q_OBJECT

public:
    explicit HoleByHoleView(PinEditor* pin_editor);

    void showPlan(std::shared_ptr<const Plan> plan);

private:
    void fillTable(std::vector<PlanSeries> outputs);
    void markHole(int index);

    std::shared_ptr<const Plan> plan_;
    int chosen_row_ = 0;
    HoleMap* map_;
    PlanPlots* plots_;
    RowsView* table_;
    PinEditor* pin_editor_;
};

}  // namespace swarf::ui
