#pragma once

#include <QComboBox>
#include <QDialog>
#include <QLineEdit>
#include <memory>
#include <vector>

#include "core/data/derived_column.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/quantity_box.h"

namespace swarf::ui {

/// Asks for a new column: a usual one such as feed per revolution, the user's own formula, or an empty one.
class AddColumnDialog : public QDialog {
    Q_OBJECT

public:
    AddColumnDialog(QWidget* parent, std::shared_ptr<const Table> table, double diameter_mm);

    /// Adds the column that is chosen. Throws InputError.
    void addTo(Table& table) const;

private:
    void showKind();
    void showFirstValues();

    std::shared_ptr<const Table> table_;
    std::vector<Derivation> usual_;
    QFormLayout* form_;
    QComboBox* kind_ = new QComboBox;
    QuantityBox* diameter_;
    QLineEdit *header_ = new QLineEdit, *formula_ = new QLineEdit;
    Banner* banner_ = new Banner;
    QPushButton* add_;
};

}  // namespace swarf::ui
