#include "ui/widgets/choices.h"

#include <QAbstractItemView>
#include <QLabel>

namespace swarf::ui {

QComboBox* choiceBox(const QString& name, int least_characters) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(least_characters);
    box->setIconSize({0, 0});
    box->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    return box;
}

void setChoices(QComboBox& box, const Choices& choices, int fallback) {
    const QSignalBlocker quiet(box);
    const QString before = box.currentText();
    box.clear();
    for (const auto& [text, value] : choices) box.addItem(text, value);
    const int same = box.findText(before);
    box.setCurrentIndex(same >= 0 ? same : std::min(fallback, box.count() - 1));
    box.view()->setMinimumWidth(box.view()->sizeHintForColumn(0) + 24);
}

void setChoices(QComboBox& box, const QStringList& texts) {
    Choices choices;
    for (const QString& text : texts) choices.emplace_back(text, choices.size());
    setChoices(box, choices);
}

std::optional<std::size_t> chosenIndex(const QComboBox& box) {
    if (box.currentIndex() < 0 || box.currentData().toInt() < 0) return std::nullopt;
    return box.currentData().toInt();
}

QWidget* labelFor(const QString& caption, QWidget* field) {
    auto* label = new QLabel(caption);
    label->setBuddy(field);
    if (field->accessibleName().isEmpty()) field->setAccessibleName(QString(caption).remove('&'));
    return label;
}

}  // namespace swarf::ui
