#include "ui/drilling/drilling_form.h"

#include <QSlider>
#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "core/mechanics/plies.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/quantity_box.h"

namespace swarf::ui {
namespace {

constexpr int kSliderSteps = 200;

/// So that a slider gives figures that someone might type.
double roundedAsShown(double value, std::string_view unit) {
    const double factor = shownFactor(unit);
    return parseNumber(formatNumber(value * factor, 3)).value_or(0) / factor;
}

}  // namespace

DrillingForm::DrillingForm(Edited edited) : edited_(std::move(edited)), plies_(new QLineEdit) {
    auto* setting = new QWidget;
    QFormLayout* form = formIn(setting);
    addSlider(
        form, {"rpm", "Speed", "rpm", {}, 10, 200000, 500, 10500},
        [](const DrillingState& state) { return state.setting.rpm; },
        [](DrillingState& state, double rpm) { state.setting.rpm = rpm; });
    addSlider(
        form, {"feed", "Feed", "mm/min", {}, 0.5, 20000, 10, 610},
        [](const DrillingState& state) { return state.setting.feed_mm_min; },
        [](DrillingState& state, double feed_mm_min) { state.setting.feed_mm_min = feed_mm_min; });

    QWidget* plate = groupOf("Plate");
    plies_->setObjectName("plies");
    plies_->setToolTip("The angle of each ply, from the top");
    static_cast<QFormLayout*>(plate->layout())->addRow("Lay-up (°)", plies_);
    connect(plies_, &QLineEdit::editingFinished, this, [this] {
        if (!plies_->isModified()) return;
        plies_->setModified(false);
        edited_(
            [this](DrillingState& state) {
                state.model.plate.plies_deg = parsePlyAngles(plies_->text().toStdString());
            },
            "plies");
    });

    auto* exit_plies = new FoldingSection("Delamination at the exit", groupOf("Delamination"));
    auto* material =
        new FoldingSection("Material constants",
                           column({hintLabel("These start as illustrative values. Changing one drops the calibration."),
                                   groupOf("Material")}));
    exit_plies->setObjectName("exit_plies");
    material->setObjectName("material");
    QWidget* drill = groupOf("Drill");
    formIn(this)->addRow(
        column({setting, headingLabel("Drill", 1), drill, headingLabel("Plate", 1), plate, exit_plies, material}));
}

QWidget* DrillingForm::groupOf(std::string_view group) {
    auto* fields = new QWidget;
    QFormLayout* form = formIn(fields);
    for (const DrillParameter& parameter : drillParameters()) {
        if (parameter.group != group) continue;
        addSlider(
            form, parameter, [&parameter](const DrillingState& state) { return parameter.valueIn(state.model); },
            [&parameter](DrillingState& state, double value) { setDrillParameter(state.model, parameter, value); });
    }
    return fields;
}

void DrillingForm::addSlider(QFormLayout* form, const DrillParameter& looks,
                             const std::function<double(const DrillingState&)>& get,
                             const std::function<void(DrillingState&, double)>& set) {
    const QString name = qs(looks.key);
    auto* box = new QuantityBox(std::string(looks.unit), looks.least, looks.greatest);
    box->setObjectName(name);
    box->setAccessibleName(qs(looks.label));
    box->setFixedWidth(fontMetrics().horizontalAdvance("000.0 mm/min") + 24);
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName(name + "_slider");
    slider->setRange(0, kSliderSteps);
    slider->setFocusPolicy(Qt::NoFocus);  // the box steps by keyboard
    slider->setMinimumWidth(60);
    QLabel* label = plainLabel(qs(looks.label));
    label->setFixedWidth(fontMetrics().horizontalAdvance("Chisel edge angle") + 4);
    label->setBuddy(box);
    form->addRow(label, row({slider, box}));

    connect(slider, &QSlider::valueChanged, box, [box, looks](int step) {
        box->setValue(roundedAsShown(
            std::lerp(looks.usual_least, looks.usual_greatest, static_cast<double>(step) / kSliderSteps), looks.unit));
    });
    connect(box, &QuantityBox::valueChanged, this,
            [this, name, set](double value) { edited_([&](DrillingState& state) { set(state, value); }, name); });
    shows_.emplace_back([box, slider, looks, get](const DrillingState& state) {
        const double value = get(state);
        const double share = (value - looks.usual_least) / (looks.usual_greatest - looks.usual_least);
        const QSignalBlocker quiet(slider);
        if (!slider->isSliderDown()) slider->setValue(qRound(std::clamp(share, 0.0, 1.0) * kSliderSteps));
        if (value != box->value()) box->showValue(value);
    });
}

void DrillingForm::showState(const DrillingState& state) {
    for (const auto& show : shows_) show(state);
    QStringList angles;
    for (const double ply_deg : state.model.plate.plies_deg) angles << qs(formatNumber(ply_deg, 6));
    if (!plies_->isModified()) plies_->setText(angles.join('/'));
}

}  // namespace swarf::ui
