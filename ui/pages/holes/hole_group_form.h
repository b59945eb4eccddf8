#pragma once

#include <QLabel>

#include "core/job/job.h"
#include "ui/widgets/value_form.h"

namespace swarf::ui {

/// The fields of one group of holes: those of its kind of layout, then its depth.
class HoleGroupForm : public QWidget {
public:
    explicit HoleGroupForm(const ValueForm<HoleGroup>::Edited& edited);

    void showGroup(const HoleGroup& group);

private:
    ValueForm<HoleCount>* count_;
    ValueForm<BoltCircle>* circle_;
    ValueForm<HoleGrid>* grid_;
    ValueForm<HoleGroup>* depth_;
    QLabel* hint_;
};

}  // namespace swarf::ui
