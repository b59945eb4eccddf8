#include "ui/pages/trials/table_editor.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QStyledItemDelegate>

#include "core/data/table_edit.h"
#include "core/data/table_writer.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

TableEditor::TableEditor(Edit edit, const std::function<void()>& add_column) : edit_(std::move(edit)) {
    addCommand(tr("Cu&t"), "cut", QKeySequence::Cut, [this] {
        copy();
        clearCells();
    });
    addCommand(tr("&Copy"), "copy", QKeySequence::Copy, [this] { copy(); });
    addCommand(tr("&Paste"), "paste", QKeySequence::Paste, [this] { paste(); });
    addCommand(tr("E&mpty the cells"), "clear", QKeySequence::Delete, [this] { clearCells(); });
    addCommand({}, {}, {}, [] {})->setSeparator(true);
    exclude_ = addCommand({}, "excludeRows", Qt::CTRL | Qt::Key_K, [this] { toggleExcluded(); });
    QAction* insert = addCommand(tr("Insert row"), "insertRow", Qt::CTRL | Qt::Key_Plus, [this] {
        edit_(tr("Insert row"), [row = topLeft().row()](Table& table) { insertRows(table, row, 1); });
    });
    delete_rows_ = addCommand(tr("Delete rows"), "deleteRows", Qt::CTRL | Qt::Key_Minus, [this] {
        edit_(tr("Delete rows"), [rows = selectedRows()](Table& table) { removeRows(table, rows); });
    });
    addCommand({}, {}, {}, [] {})->setSeparator(true);
    QAction* add = addCommand(tr("Add column…"), "addColumn", {}, add_column);
    QAction* remove = addCommand(tr("Delete columns"), "deleteColumns", {}, [this] {
        edit_(tr("Delete columns"), [columns = selectedColumns()](Table& table) { removeColumns(table, columns); });
    });
    exclude_->setToolTip(tr("Keep the selected rows in the table, but out of every fit (Ctrl+K)"));
    add->setToolTip(tr("Feed per revolution, cutting speed, your own formula, or an empty column"));
    connect(delete_rows_, &QAction::enabledChanged, remove, &QAction::setEnabled);

    view_->setContextMenuPolicy(Qt::ActionsContextMenu);
    view_->setEditTriggers(QTableView::DoubleClicked | QTableView::EditKeyPressed | QTableView::AnyKeyPressed);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(row(
        {buttonFor(exclude_), buttonFor(insert), buttonFor(delete_rows_), buttonFor(add), buttonFor(remove), nullptr}));
    layout->addWidget(view_, 1);

    connect(model_, &TableModel::cellTyped, this, &TableEditor::typeInto);
    connect(view_->selectionModel(), &QItemSelectionModel::selectionChanged, this, &TableEditor::updateCommands);
    // Enter goes down a row, as in a spreadsheet.
    connect(view_->itemDelegate(), &QAbstractItemDelegate::closeEditor, this,
            [this](QWidget*, QAbstractItemDelegate::EndEditHint hint) {
                const QModelIndex below = view_->currentIndex().siblingAtRow(view_->currentIndex().row() + 1);
                if (hint == QAbstractItemDelegate::SubmitModelCache && below.isValid()) view_->setCurrentIndex(below);
            });
    updateCommands();
}

QAction* TableEditor::addCommand(const QString& caption, const QString& name, const QKeySequence& keys,
                                 const std::function<void()>& command) {
    QAction* action = view_->addAction(caption, keys);
    action->setObjectName(name);
    action->setShortcutContext(Qt::WidgetShortcut);
    connect(action, &QAction::triggered, this, command);
    return action;
}

QPushButton* TableEditor::buttonFor(QAction* action) {
    QPushButton* made = button(action->text(), action->objectName(), [action] { action->trigger(); });
    made->setToolTip(action->toolTip());
    connect(action, &QAction::changed, made, [made, action] {
        made->setText(action->text());
        made->setEnabled(action->isEnabled());
    });
    return made;
}

void TableEditor::showTable(std::shared_ptr<const Table> table) {
    const QPoint place(view_->currentIndex().column(), view_->currentIndex().row());
    const bool same_table = table->name == model_->table().name;
    const bool typing = view_->indexWidget(view_->currentIndex()) != nullptr;
    model_->setTable(std::move(table), DisplayUnits::instance().system());
    QStringList headers;
    for (int i = 0; i < model_->columnCount(); ++i) {
        headers << model_->headerData(i, Qt::Horizontal, Qt::DisplayRole).toString() +
                       roleCaption(model_->table().columns[i].role);
    }
    if (std::exchange(sized_for_, headers) != headers || !same_table) view_->resizeColumnsToContents();
    if (std::exchange(go_to_last_column_, false)) {
        view_->setCurrentIndex(model_->index(0, model_->columnCount() - 1));
    } else if (same_table && place.x() >= 0 && !view_->currentIndex().isValid()) {
        view_->setCurrentIndex(
            model_->index(std::min(place.y(), model_->rowCount() - 1), std::min(place.x(), model_->columnCount() - 1)));
        if (typing) view_->edit(view_->currentIndex());
    }
    updateCommands();
}

void TableEditor::showLastColumn() { go_to_last_column_ = true; }

void TableEditor::updateCommands() {
    const QItemSelection selection = view_->selectionModel()->selection();
    const bool has_rows =
        !selection.isEmpty() && static_cast<std::size_t>(topLeft().row()) < model_->table().rowCount();
    exclude_->setText(has_rows && selectionIsExcluded() ? tr("Include rows") : tr("Exclude rows"));
    exclude_->setEnabled(has_rows);
    delete_rows_->setEnabled(has_rows);
}

std::set<std::size_t> TableEditor::selectedRows() const {
    std::set<std::size_t> rows;
    for (const QItemSelectionRange& range : view_->selectionModel()->selection()) {
        for (int row = range.top(); row <= range.bottom(); ++row) rows.insert(rows.end(), row);
    }
    rows.erase(model_->table().rowCount());
    return rows;
}

std::set<std::size_t> TableEditor::selectedColumns() const {
    std::set<std::size_t> columns;
    for (const QItemSelectionRange& range : view_->selectionModel()->selection()) {
        for (int column = range.left(); column <= range.right(); ++column) columns.insert(column);
    }
    return columns;
}

/// With nothing selected, the start of the empty row at the end.
QModelIndex TableEditor::topLeft() const {
    const QItemSelection selection = view_->selectionModel()->selection();
    int row = model_->rowCount() - 1;
    int column = selection.isEmpty() ? 0 : model_->columnCount() - 1;
    for (const QItemSelectionRange& range : selection) {
        row = std::min(row, range.top());
        column = std::min(column, range.left());
    }
    return model_->index(row, column);
}

bool TableEditor::selectionIsExcluded() const {
    const std::set<std::size_t>& excluded = model_->table().excluded_rows;
    return !excluded.empty() && std::ranges::includes(excluded, selectedRows());
}

void TableEditor::typeInto(std::size_t row, std::size_t column, const QString& text) {
    edit_(tr("Edit cell"), [&](Table& table) {
        if (row == table.rowCount()) insertRows(table, row, 1);
        typeCell(table, row, column, text.toStdString(), DisplayUnits::instance().system());
    });
}

void TableEditor::copy() {
    const std::set<std::size_t> rows = selectedRows();
    const std::set<std::size_t> columns = selectedColumns();
    if (rows.empty()) return;
    QStringList lines;
    const auto add_line = [&](const auto& text_of) {
        QStringList cells;
        for (const std::size_t column : columns) cells << qs(csvField(text_of(column).toStdString(), '\t'));
        lines << cells.join('\t');
    };
    if (rows.size() > 1 && rows.size() == model_->table().rowCount()) {
        add_line([this](std::size_t i) {
            return shownHeader(qs(model_->table().columns[i].name), model_->table().columns[i].unit);
        });
    }
    for (const std::size_t row : rows) {
        add_line([&](std::size_t column) { return model_->index(row, column).data(Qt::EditRole).toString(); });
    }
    QGuiApplication::clipboard()->setText(lines.join('\n') + '\n');
}

void TableEditor::paste() {
    edit_(tr("Paste"), [start = topLeft()](Table& table) {
        pasteCells(table, start.row(), start.column(), QGuiApplication::clipboard()->text().toStdString(),
                   DisplayUnits::instance().system());
    });
}

void TableEditor::clearCells() {
    if (!delete_rows_->isEnabled()) return;
    edit_(tr("Empty cells"), [this](Table& table) {
        for (const QItemSelectionRange& range : view_->selectionModel()->selection()) {
            const std::size_t end = std::min<std::size_t>(range.bottom() + 1, table.rowCount());
            for (int column = range.left(); column <= range.right(); ++column) {
                for (std::size_t row = range.top(); row < end; ++row) table.columns[column].setNumber(row, kMissing);
            }
        }
    });
}

void TableEditor::toggleExcluded() {
    edit_(exclude_->text(), [rows = selectedRows(), include = selectionIsExcluded()](Table& table) {
        if (!include) return table.excluded_rows.insert(rows.begin(), rows.end());
        for (const std::size_t row : rows) table.excluded_rows.erase(row);
    });
}

}  // namespace swarf::ui
