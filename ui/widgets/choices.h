#pragma once

#include <QComboBox>
#include <optional>
#include <utility>
#include <vector>

namespace swarf::ui {

/// Drop-downs whose items each stand for a number, such as the index of a column.
using Choices = std::vector<std::pair<QString, int>>;

/// Long items do not widen it.
QComboBox* choiceBox(const QString& name, int least_characters = 8);
/// Keeps the choice with the same text if there still is one, and else takes the one at `fallback`. Emits nothing.
void setChoices(QComboBox& box, const Choices& choices, int fallback = 0);
/// Each text stands for its place in the list.
void setChoices(QComboBox& box, const QStringList& texts);
/// Nothing if the box is empty or its choice stands for a negative number, such as "None".
std::optional<std::size_t> chosenIndex(const QComboBox& box);

/// A one-line label whose shortcut, marked with &, moves to the field.
QWidget* labelFor(const QString& caption, QWidget* field);

}  // namespace swarf::ui
