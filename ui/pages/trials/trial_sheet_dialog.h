#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QGridLayout>
#include <QLineEdit>
#include <QSpinBox>
#include <memory>
#include <vector>

#include "core/data/trial_sheet.h"
#include "ui/pages/trials/table_model.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

/// Lays out a blank sheet of trials, and shows it as the user types.
class TrialSheetDialog : public QDialog {
    Q_OBJECT

public:
    explicit TrialSheetDialog(QWidget* parent);

    const Table& table() const { return model_->table(); }

private:
    struct FactorLine {
        QLineEdit *header, *levels;
    };
    QWidget* makeControls();
    QSpinBox* countBox(const QString& name, int value);
    void addFactor(const QString& header, const QString& levels);
    const TrialDesign& design() const { return trialDesigns()[design_->currentIndex()]; }
    TrialSheetRequest request() const;
    void changeDesign();
    void showSheet();

    Banner* banner_ = new Banner;
    QFormLayout* form_ = nullptr;
    QComboBox* design_ = new QComboBox;
    QLabel* summary_ = nullptr;
    QGridLayout* factor_grid_ = nullptr;
    std::vector<FactorLine> factors_;
    QLineEdit* responses_ = new QLineEdit;
    QSpinBox *repeats_ = nullptr, *holes_ = nullptr, *every_ = nullptr;
    QCheckBox* shuffle_ = new QCheckBox;
    TableModel* model_ = new TableModel(false, this);
    QTableView* view_ = model_->makeView("sheetPreview");
    QPushButton* create_ = nullptr;
};

}  // namespace swarf::ui
