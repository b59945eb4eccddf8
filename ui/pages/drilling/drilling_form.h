#pragma once

#include <QWidget>
#include <vector>

#include "core/project/composite_state.h"
#include "ui/widgets/value_form.h"

namespace swarf::ui {

/// A slider and a box for the speed, the feed and each number of the model. The material's are folded away.
class DrillingForm : public QWidget {
public:
    using Part = ValueForm<DrillingState>;

    explicit DrillingForm(const Part::Edited& edited);

    void showState(const DrillingState& state);

private:
    std::vector<Part*> parts_;
};

}  // namespace swarf::ui
