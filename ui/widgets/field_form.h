#pragma once

#include <QFormLayout>
#include <QStringList>
#include <QVariant>
#include <QWidget>
#include <functional>
#include <string>
#include <vector>

namespace swarf::ui {

/// One line of a form.
struct FormField {
    enum class Kind { Heading, Hint, Button, Choice, Number, Whole, Flag, Text };

    Kind kind = Kind::Hint;
    QString name;  // its objectName
    QString label;
    QVariant value = {};  // the index of a choice, a number, a flag or a text
    std::function<void(const QVariant&)> changed = {};
    QStringList choices = {};
    std::string unit = {};
    double least = 0, greatest = 0;
    QString placeholder = {};  // shown for an empty text, or for a number at its least
};

/// Labelled fields that report the user's edits and keep no value of their own. Use it as it is where the lines depend
/// on the answers so far, and through ValueForm where they are fixed.
class FieldForm : public QWidget {
public:
    FieldForm();

    /// It keeps its widgets while only values change, and the focus in any case.
    void setFields(std::vector<FormField> fields);
    void setRowVisible(QWidget* field, bool visible) { rows_->setRowVisible(field, visible); }

protected:
    /// The widget is in no row yet.
    QWidget* makeField(FormField field);
    /// With no label, the widget takes the whole width.
    void addRow(const QString& label, QWidget* widget);
    QFormLayout& rows() const { return *rows_; }
    void clearFields();
    /// Sends no signal, and leaves alone what the user is typing.
    static void showField(QWidget* widget, const QVariant& value);

    void resizeEvent(QResizeEvent* event) override;

private:
    QWidget* makeWidget(std::size_t index);
    void fitWrappedRows();

    QFormLayout* rows_;
    std::vector<FormField> fields_;
    std::vector<QWidget*> widgets_;
};

}  // namespace swarf::ui
