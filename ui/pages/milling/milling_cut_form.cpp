#include "ui/pages/milling/milling_cut_form.h"

#include <cmath>

#include "core/mechanics/plies.h"

namespace swarf::ui {

MillingCutForm::MillingCutForm(const Edited& edited) : ValueForm(edited) {
    addSlider({tr("Speed"), "rpm", "rpm", 0, 500000}, 200, 20200, member(&MillingCut::rpm));
    addSlider({tr("Feed"), "feed", "mm/tooth", 0, 100}, 0.005, 0.305, member(&MillingCut::feed_mm_tooth));
    addSlider({tr("Depth"), "depth", "mm", 0, 1000}, 0.1, 10.1, member(&MillingCut::depth_mm));
    const auto set_width = [this](MillingCut& cut, double width_mm) {
        const bool slot = std::abs(width_mm - diameter_mm_) < 1e-3 * diameter_mm_;  // as shown, in either unit
        cut.width_mm = slot ? std::nullopt : std::optional(width_mm);
    };
    width_ = addSlider({tr("Width"), "width", "mm", 0, 1000}, 0, 1,
                       {[this](MillingCut& cut) { return cut.width_mm.value_or(diameter_mm_); }, set_width});
    width_->setToolTip(tr("The cutter's diameter gives a full slot"));
    for (QuantityBox* box : findChildren<QuantityBox*>())
        box->setFixedWidth(fontMetrics().horizontalAdvance("0.0000000 in/tooth") + 22);
    direction_ =
        addChoice(tr("Direction"), "direction", &MillingCut::direction,
                  {{tr("Up (conventional)"), MillingDirection::Up}, {tr("Down (climb)"), MillingDirection::Down}});
    addText(
        tr("Plies (°)"), "plies", [](const MillingCut& cut) { return formatPlyAngles(cut.plies_deg); },
        [](MillingCut& cut, const std::string& text) { cut.plies_deg = parsePlyAngles(text); })
        ->setToolTip(
            tr("Anticlockwise from the feed, the outer ply first, as in 0/45/-45/90. For a metal, write none."));
}

void MillingCutForm::showCut(const MillingCut& cut, const MillingCutter& cutter) {
    diameter_mm_ = cutter.diameter_mm;
    showValue(cut);
    direction_->setEnabled(cut.width_mm.value_or(diameter_mm_) < diameter_mm_);
    width_->setSliderSpan(diameter_mm_ / 50, diameter_mm_);
}

}  // namespace swarf::ui
