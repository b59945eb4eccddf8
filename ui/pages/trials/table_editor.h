#pragma once

#include <QAction>
#include <QPushButton>
#include <QTableView>
#include <functional>
#include <memory>
#include <set>

#include "ui/pages/trials/table_model.h"

namespace swarf::ui {

/// The grid of the Trials page, with its buttons, menu and shortcuts. It hands every change to its owner to carry out.
class TableEditor : public QWidget {
    Q_OBJECT

public:
    using Change = std::function<void(Table&)>;
    using Edit = std::function<void(const QString& undo_text, const Change& change)>;

    /// `add_column` asks the user for one.
    TableEditor(Edit edit, const std::function<void()>& add_column);

    void showTable(std::shared_ptr<const Table> table);
    void showLastColumn();

private:
    QAction* addCommand(const QString& caption, const QString& name, const QKeySequence& keys,
                        const std::function<void()>& command);
    QPushButton* buttonFor(QAction* action);
    void updateCommands();
    /// Those with a selected cell. The empty row at the end does not count.
    std::set<std::size_t> selectedRows() const;
    std::set<std::size_t> selectedColumns() const;
    QModelIndex topLeft() const;
    bool selectionIsExcluded() const;

    void typeInto(std::size_t row, std::size_t column, const QString& text);
    void copy();
    void paste();
    void clearCells();
    void toggleExcluded();

    Edit edit_;
    TableModel* model_ = new TableModel(true, this);
    QTableView* view_ = model_->makeView("trials");
    QAction *exclude_ = nullptr, *delete_rows_ = nullptr;
    QStringList sized_for_;  // the headers that the columns' widths were fitted to
    bool go_to_last_column_ = false;
};

}  // namespace swarf::ui
