#pragma once

#include <QComboBox>
#include <QDialog>
#include <QTabWidget>
#include <memory>

#include "core/data/import_preview.h"
#include "ui/pages/trials/columns_editor.h"
#include "ui/pages/trials/reading_form.h"
#include "ui/pages/trials/table_model.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/rows_view.h"
#include "ui/widgets/task_runner.h"

namespace swarf::ui {

/// Shows a file as it will be read, and lets the user change each guess and answer for each missing unit.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    ImportDialog(QWidget* parent, std::string bytes, std::string name, ImportOptions options = {});

    /// Once it is accepted.
    const Table& table() const { return *table_; }
    const ImportOptions& options() const { return options_; }

private:
    enum class Wish { Preview, Import, ImportWithSuggestions };

    QWidget* makeControls();
    QWidget* makeButtons();
    void read();
    void showPreview(ImportPreview preview);
    void showLines(const std::vector<ImportPreview::Line>& lines);
    void showVerdict();
    void changeLayout();
    void changeColumn(std::size_t column, const ColumnChoice& change);
    void finish(Wish wish);

    std::shared_ptr<const std::string> bytes_;
    std::string name_;
    ImportOptions options_;
    std::vector<ColumnChoice> working_choices_;  // the last that gave a table
    std::shared_ptr<Table> table_ = std::make_shared<Table>();
    std::vector<std::string> headers_as_read_;
    std::vector<UnitQuestion> questions_;
    Message error_;
    QString refused_change_;
    Wish wish_ = Wish::Preview;  // a button pressed while the file was still being read

    Banner* banner_ = new Banner;
    TaskRunner* tasks_ = new TaskRunner;
    QComboBox* sheet_ = new QComboBox;
    QWidget* sheet_row_ = nullptr;
    ReadingForm* reading_;
    FoldingSection* reading_section_ = nullptr;
    ColumnsEditor* columns_ = new ColumnsEditor;
    TableModel* model_ = new TableModel(false, this);
    QTableView* view_ = model_->makeView("preview");
    RowsView* lines_ = new RowsView;
    QTabWidget* tabs_ = new QTabWidget;
    QLabel* notes_ = nullptr;
    QPushButton *import_ = nullptr, *without_units_ = nullptr;
};

}  // namespace swarf::ui
