#include "ui/widgets/field_form.h"

#include <QApplication>
#include <QCheckBox>
#include <QLineEdit>
#include <QSpinBox>
#include <algorithm>

#include "ui/widgets/choices.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/quantity_box.h"

namespace swarf::ui {
namespace {

bool sameWidget(const FormField& a, const FormField& b) {
    return a.kind == b.kind && a.name == b.name && a.label == b.label && a.choices == b.choices && a.unit == b.unit;
}

bool showsItsOwnLabel(FormField::Kind kind) {
    using enum FormField::Kind;
    return kind == Heading || kind == Hint || kind == Button || kind == Flag;
}

}  // namespace

FieldForm::FieldForm() : rows_(formIn(this)) {}

void FieldForm::setFields(std::vector<FormField> fields) {
    if (!std::ranges::equal(fields, fields_, sameWidget)) {
        QWidget* focus = QApplication::focusWidget();
        const QString focused = isAncestorOf(focus) ? focus->objectName() : QString();
        clearFields();
        for (const FormField& field : fields)
            addRow(showsItsOwnLabel(field.kind) ? QString() : field.label, makeField(field));
        fitWrappedRows();
        if (QWidget* again = focused.isEmpty() ? nullptr : findChild<QWidget*>(focused)) again->setFocus();
    }
    fields_ = std::move(fields);
    for (std::size_t i = 0; i < fields_.size(); ++i) showField(widgets_[i], fields_[i].value);
}

void FieldForm::clearFields() {
    for (QWidget* widget : widgets_) widget->blockSignals(true);  // one that loses the focus as it goes would report
    while (rows_->rowCount() > 0) rows_->removeRow(0);
    widgets_.clear();
    fields_.clear();
}

QWidget* FieldForm::makeField(FormField field) {
    const FormField& kept = fields_.emplace_back(std::move(field));
    QWidget* widget = widgets_.emplace_back(makeWidget(fields_.size() - 1));
    widget->setObjectName(kept.name);
    widget->setAccessibleName(kept.label);
    return widget;
}

void FieldForm::addRow(const QString& label, QWidget* widget) {
    constexpr int kLongestSideLabel = 18;
    if (label.isEmpty()) return rows_->addRow(widget);
    QLabel* words = plainLabel(label);
    if (label.size() > kLongestSideLabel) {
        rows_->addRow(words);
        return rows_->addRow(widget);
    }
    words->setWordWrap(false);
    words->setMinimumWidth(
        std::max(words->sizeHint().width(), 14 * fontMetrics().averageCharWidth()));  // lines forms up
    rows_->addRow(words, widget);
}

QWidget* FieldForm::makeWidget(std::size_t index) {
    const FormField& field = fields_[index];
    const auto report = [this, index](const QVariant& value) {
        const auto changed = fields_[index].changed;  // it may replace the fields, and so itself
        changed(value);
    };
    switch (field.kind) {
        case FormField::Kind::Heading: {
            QLabel* heading = headingLabel(field.label, 1);
            heading->setContentsMargins(0, index == 0 ? 0 : 8, 0, 0);
            return heading;
        }
        case FormField::Kind::Hint:
            return hintLabel(field.label);
        case FormField::Kind::Button:
            return button(plainCaption(field.label), field.name, [report] { report({}); });
        case FormField::Kind::Choice: {
            QComboBox* box = choiceBox(field.name);
            setChoices(*box, field.choices);
            connect(box, &QComboBox::currentIndexChanged, this, report);
            return box;
        }
        case FormField::Kind::Number: {
            auto* box = new QuantityBox(field.unit, field.least, field.greatest);
            box->setSpecialValueText(field.placeholder);
            connect(box, &QDoubleSpinBox::valueChanged, this, report);
            return box;
        }
        case FormField::Kind::Whole: {
            auto* box = new QSpinBox;
            box->setRange(static_cast<int>(field.least), static_cast<int>(field.greatest));
            box->setKeyboardTracking(false);
            connect(box, &QSpinBox::valueChanged, this, report);
            return box;
        }
        case FormField::Kind::Flag: {
            auto* box = new QCheckBox(plainCaption(field.label));
            connect(box, &QCheckBox::toggled, this, report);
            return box;
        }
        case FormField::Kind::Text:
            break;
    }
    auto* line = new QLineEdit;
    line->setPlaceholderText(field.placeholder);
    connect(line, &QLineEdit::editingFinished, this, [line, report] {
        if (!line->isModified()) return;
        line->setModified(false);
        report(line->text().trimmed());
    });
    return line;
}

void FieldForm::showField(QWidget* widget, const QVariant& value) {
    const QSignalBlocker quiet(widget);
    if (auto* choice = qobject_cast<QComboBox*>(widget)) choice->setCurrentIndex(value.toInt());
    if (auto* number = qobject_cast<QuantityBox*>(widget)) number->showValue(value.toDouble());
    if (auto* whole = qobject_cast<QSpinBox*>(widget); whole && whole->value() != value.toInt())
        whole->setValue(value.toInt());
    if (auto* flag = qobject_cast<QCheckBox*>(widget)) flag->setChecked(value.toBool());
    if (auto* line = qobject_cast<QLineEdit*>(widget);
        line && !line->isModified() && line->text() != value.toString()) {
        line->setText(value.toString());
        line->setCursorPosition(0);
    }
}

/// QFormLayout gives a wrapped label the height of its size hint, which is for another width.
void FieldForm::fitWrappedRows() {
    for (QLabel* label : findChildren<QLabel*>(Qt::FindDirectChildrenOnly)) {
        if (!label->wordWrap()) continue;
        label->setMinimumHeight(0);
        label->setFixedHeight(label->heightForWidth(contentsRect().width()));
    }
}

void FieldForm::resizeEvent(QResizeEvent* event) {
    fitWrappedRows();
    QWidget::resizeEvent(event);
}

}  // namespace swarf::ui
