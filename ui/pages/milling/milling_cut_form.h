#pragma once

#include "core/mechanics/milling/milling_cut.h"
#include "ui/widgets/value_form.h"

namespace swarf::ui {

/// Speed, feed, depth, width and plies.
class MillingCutForm : public ValueForm<MillingCut> {
public:
    explicit MillingCutForm(const Edited& edited);

    void showCut(const MillingCut& cut, const MillingCutter& cutter);

private:
    QuantityBox* width_;
    QComboBox* direction_;
    double diameter_mm_ = 1;
};

}  // namespace swarf::ui
