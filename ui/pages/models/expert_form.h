#pragma once

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSpinBox>
#include <map>
#include <string>

#include "core/models/trained_model.h"

namespace swarf::ui {

/// The kind of model, its own settings as the registry lists them, and how it is validated.
/// A setting's objectName is "setting " and its key.
class ExpertForm : public QWidget {
    Q_OBJECT

public:
    ExpertForm();

    void showTable(const Table& table, bool is_another_table);
    /// Everything but the response and the inputs. Throws InputError for a bad list of rows.
    FitRequest request(const Table& table) const;
    /// Whatever is not as it starts, in a few words, since the form is usually folded away.
    QString departures() const;

signals:
    void changed();

private:
    void showSettingsOfKind();
    ModelSettings settings() const;

    QComboBox* kind_;
    QLabel* description_;
    QWidget* settings_;
    std::map<std::string, QWidget*> fields_;
    QComboBox* group_;
    QLineEdit* rows_;
    QSpinBox* seed_;
    QString marked_group_;
};

}  // namespace swarf::ui
