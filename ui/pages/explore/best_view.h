#pragma once

#include <optional>

#include "core/analysis/best_setting.h"
#include "ui/forms/check_list.h"
#include "ui/pages/explore/explore_view.h"
#include "ui/widgets/quantity_box.h"
#include "ui/widgets/rows_view.h"

namespace swarf::ui {

/// Finds the best setting under the page's limits, and moves the page's sliders to it.
class BestView : public ExploreView {
public:
    BestView();

private:
    struct Answer {
        BestSettingRequest request;
        BestSetting best;
    };

    void takeModels() override;
    void redraw() override;
    void takeObjective();
    BestSettingRequest request() const;
    void search();
    void showAnswer(const Answer& answer);

    QComboBox* objective_;
    QComboBox* aim_;
    QuantityBox* target_;
    CheckList* held_;
    RowsView* setting_;
    RowsView* outcome_;
    std::optional<Answer> answer_;
};

}  // namespace swarf::ui
