#include "ui/milling/milling_cut_form.h"

#include <cmath>

#include "core/mechanics/plies.h"

namespace swarf::ui {
namespace {

constexpr int kMillingSliderSteps = 100;

struct SlidingSetting {
    const char *caption, *name, *unit;
    double MillingCut::*field;
    double step, greatest;  // of the slider, and of the box
};
constexpr SlidingSetting kSlidingSettings[] = {{"Speed", "rpm", "rpm", &MillingCut::rpm, 200, 500000},
                                               {"Feed", "feed", "mm/tooth", &MillingCut::feed_mm_tooth, 0.003, 100},
                                               {"Depth", "depth", "mm", &MillingCut::depth_mm, 0.1, 1000}};

}  // namespace

MillingCutForm::MillingCutForm(const Edited& edited, bool with_sliders) : ValueForm(edited) {
    for (const SlidingSetting& setting : kSlidingSettings) {
        addNumber(setting.caption, setting.name, setting.unit, 0, setting.greatest, setting.field);
        if (!with_sliders) continue;
        const double end = setting.step * kMillingSliderSteps;
        addSlider(
            setting.name, setting.caption, edited,
            [setting, end](const MillingCut& cut) { return cut.*setting.field / end; },
            [setting, end](MillingCut& cut, double share) { cut.*setting.field = share * end; });
    }
    addOptional(tr("Width"), "width", "mm", 1000, tr("Full slot"), &MillingCut::width_mm);
    if (with_sliders) {
        addSlider(
            "width", tr("Width"), edited,
            [this](const MillingCut& cut) { return cut.width_mm.value_or(diameter_mm_) / diameter_mm_; },
            [this](MillingCut& cut, double share) {
                cut.width_mm = share < 1 ? std::optional(share * diameter_mm_) : std::nullopt;
            });
    }
    direction_ =
        addChoice(tr("Direction"), "direction", &MillingCut::direction,
                  {{tr("Up (conventional)"), MillingDirection::Up}, {tr("Down (climb)"), MillingDirection::Down}});
    addText(
        tr("Plies (°)"), "plies", [](const MillingCut& cut) { return formatPlyAngles(cut.plies_deg); },
        [](MillingCut& cut, const std::string& text) { cut.plies_deg = parsePlyAngles(text); })
        ->setToolTip(
            tr("Anticlockwise from the feed, the outer ply first, as in 0/45/-45/90. For a metal, write none."));
}

void MillingCutForm::addSlider(const QString& name, const QString& spoken_name, const Edited& edited,
                               std::function<double(const MillingCut&)> share,
                               const std::function<void(MillingCut&, double)>& set) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName(name + "Slider");
    slider->setAccessibleName(spoken_name);
    slider->setRange(1, kMillingSliderSteps);
    static_cast<QFormLayout*>(layout())->addRow(QString(), slider);
    connect(slider, &QSlider::valueChanged, this, [edited, name, set](int place) {
        edited([&](MillingCut& cut) { set(cut, static_cast<double>(place) / kMillingSliderSteps); }, name);
    });
    slides_.push_back({slider, std::move(share)});
}

void MillingCutForm::showCut(const MillingCut& cut, const MillingCutter& cutter) {
    diameter_mm_ = cutter.diameter_mm;
    showValue(cut);
    direction_->setEnabled(cut.width_mm.value_or(diameter_mm_) < diameter_mm_);
    for (const Slide& slide : slides_) {
        const QSignalBlocker quiet(slide.slider);
        slide.slider->setValue(static_cast<int>(std::lround(std::min(1.0, slide.share(cut)) * kMillingSliderSteps)));
    }
}

}  // namespace swarf::ui
