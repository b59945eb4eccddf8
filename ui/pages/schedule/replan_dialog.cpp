#include "ui/pages/schedule/replan_dialog.h"

#include <QCheckBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QSpinBox>

#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/quantity_box.h"

namespace swarf::ui {

std::optional<MeasuredWear> askWearReading(QWidget* parent, const Plan& plan) {
    QDialog dialog(parent);
    dialog.setWindowTitle(QObject::tr("Plan the rest from a wear reading"));
    auto* form = new QFormLayout(&dialog);
    form->addRow(
        plainLabel(QObject::tr("Measure the drill in the spindle. The holes that are left are planned again.")));

    const auto first = static_cast<int>(plan.holes.front().number);
    auto* last_drilled = new QSpinBox;
    last_drilled->setObjectName("lastHoleDrilled");
    last_drilled->setRange(first, std::max(first, static_cast<int>(plan.holes.back().number) - 1));
    form->addRow(QObject::tr("Last hole drilled"), last_drilled);

    std::vector<std::pair<QCheckBox*, QuantityBox*>> readings;
    for (std::size_t i = 0; i < plan.wear_names.size(); ++i) {
        auto* measured = new QCheckBox(plainCaption(QObject::tr("Measured %1").arg(qs(plan.wear_names[i]))));
        auto* wear = new QuantityBox("mm", 0, 20);
        wear->setObjectName("measured" + qs(plan.wear_names[i]));
        QLabel* expected = hintLabel();
        const auto show_expected = [=, &plan](int hole) {
            const double wear_mm = plan.holes[hole - first].expected.wear_mm[i];
            expected->setText(QObject::tr("the plan expects %1").arg(shownQuantity(wear_mm, "mm", 3)));
        };
        QObject::connect(last_drilled, &QSpinBox::valueChanged, expected, show_expected);
        QObject::connect(wear, &QuantityBox::valueChanged, measured, [measured] { measured->setChecked(true); });
        show_expected(first);
        form->addRow(measured, row({wear, expected}));
        readings.emplace_back(measured, wear);
    }

    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    buttons->button(QDialogButtonBox::Ok)->setText(QObject::tr("Plan the rest"));
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    form->addRow(buttons);
    if (dialog.exec() != QDialog::Accepted) return std::nullopt;

    MeasuredWear reading{static_cast<std::size_t>(last_drilled->value()), {}};
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (readings[i].first->isChecked()) reading.wear_mm[plan.wear_names[i]] = readings[i].second->value();
    }
    return reading;
}

}  // namespace swarf::ui
