#pragma once

#include <QCheckBox>
#include <memory>

#include "core/job/plan.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/quantity_box.h"
#include "ui/widgets/task_runner.h"

namespace swarf::ui {

/// Sets one hole by hand, and says at once whether it still meets the limits.
class PinEditor : public QWidget {
    Q_OBJECT

public:
    PinEditor();

    /// By its place in the plan.
    void showHole(std::shared_ptr<const Plan> plan, std::size_t index);

signals:
    void pinned(const swarf::HolePin& pin);
    void unpinned(std::size_t hole_number);

private:
    void check();
    std::size_t holeNumber() const { return plan_->holes[index_].number; }
    Cut typedCut() const { return {rpm_->value(), feed_->value()}; }

    std::shared_ptr<const Plan> plan_;
    std::size_t index_ = 0;
    QLabel* title_;
    QuantityBox* rpm_;
    QuantityBox* feed_;
    QCheckBox* new_drill_;
    QPushButton* unpin_;
    Banner* verdict_;
    TaskRunner* checker_;
};

}  // namespace swarf::ui
