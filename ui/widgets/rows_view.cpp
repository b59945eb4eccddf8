#include "ui/widgets/rows_view.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>

#include "core/base/text.h"
#include "core/data/table_writer.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {

class RowsView::Model final : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void reset(const QStringList& headers, int row_count, CellText cell) {
        beginResetModel();
        headers_ = headers;
        row_count_ = row_count;
        cell_ = std::move(cell);
        endResetModel();
    }
    void highlight(int row) { highlighted_row_ = row; }

    int rowCount(const QModelIndex& /*parent*/) const override { return row_count_; }
    int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(headers_.size()); }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation != Qt::Horizontal) return {};
        // The heading of a last column of words, which is stretched, goes where they start.
        constexpr int kLeft = Qt::AlignVCenter | Qt::AlignLeft;
        const bool words = row_count_ > 0 && data(index(0, section), Qt::TextAlignmentRole) == kLeft;
        if (role == Qt::TextAlignmentRole && words && section + 1 == headers_.size()) return kLeft;
        return role == Qt::DisplayRole ? headers_.value(section) : QVariant();
    }

    QVariant data(const QModelIndex& index, int role) const override {
        constexpr int kLongCellCharacters = 24;
        if (role == Qt::BackgroundRole && index.row() == highlighted_row_) return withAlpha(seriesColour(1), 0.35);
        if (role != Qt::DisplayRole && role != Qt::ToolTipRole && role != Qt::TextAlignmentRole) return {};
        const QString text = cell_(index.row(), index.column());
        if (role == Qt::DisplayRole) return text;
        if (role == Qt::ToolTipRole) return text.size() > kLongCellCharacters ? plainToolTip(text) : QVariant();
        const bool number = text == "-" || parseNumber(text.toStdString());
        return static_cast<int>(Qt::AlignVCenter | (number ? Qt::AlignRight : Qt::AlignLeft));
    }

private:
    QStringList headers_;
    int row_count_ = 0;
    int highlighted_row_ = -1;
    CellText cell_;
};

RowsView::RowsView() : model_(new Model(this)) {
    setModel(model_);
    setSelectionBehavior(SelectRows);
    setAlternatingRowColors(true);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setMouseTracking(true);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 7);
    horizontalHeader()->setResizeContentsPrecision(50);
    horizontalHeader()->setHighlightSections(false);
    connect(this, &QTableView::entered, this, [this](const QModelIndex& index) { emit rowHovered(index.row()); });
    connect(selectionModel(), &QItemSelectionModel::currentRowChanged, this, [this](const QModelIndex& index) {
        if (index.isValid()) emit rowChosen(index.row());
    });
}

void RowsView::setContent(const QStringList& headers, int row_count, CellText cell) {
    model_->reset(headers, row_count, std::move(cell));
    resizeColumnsToContents();
    // Words may take the spare width. Numbers would end up far from their neighbours.
    const int last = static_cast<int>(headers.size()) - 1;
    const bool ends_in_words = row_count > 0 && last >= 0 && !parseNumber(cellText(0, last).toStdString());
    horizontalHeader()->setStretchLastSection(false);
    if (ends_in_words) setColumnWidth(last, std::min(columnWidth(last), 200));  // a long remark has its tooltip
    horizontalHeader()->setStretchLastSection(ends_in_words);
}

void RowsView::setRows(const QStringList& headers, std::vector<QStringList> rows) {
    const auto count = static_cast<int>(rows.size());
    setContent(headers, count, [kept = std::move(rows)](int row, int column) { return kept[row].value(column); });
}

void RowsView::setFigures(Table table) {
    QStringList headers;
    for (const Column& column : table.columns) headers << shownHeader(qs(column.name), column.unit);
    const auto rows = static_cast<int>(table.rowCount());
    setContent(headers, rows, [columns = std::move(table.columns)](int row, int index) {
        const Column& column = columns[index];
        return column.hasText(row) ? qs(column.texts[row])
                                   : shownNumber(column.numbers[row], column.unit, column.unit == "%" ? 3 : 4);
    });
}

QString RowsView::cellText(int row, int column) const { return model_->index(row, column).data().toString(); }

void RowsView::highlightRow(int row) {
    model_->highlight(row);
    if (row >= 0 && !underMouse()) scrollTo(model_->index(row, std::max(0, columnAt(0))));
    viewport()->update();
}

void RowsView::keyPressEvent(QKeyEvent* event) {
    if (!event->matches(QKeySequence::Copy)) return QTableView::keyPressEvent(event);
    const auto line = [this](const auto& text_of) {
        QStringList cells;
        for (int column = 0; column < model_->columnCount({}); ++column) {
            const std::string text = text_of(column).toStdString();
            cells << qs(parseNumber(text) ? text : csvField(text, '\t'));
        }
        return cells.join('\t') + '\n';
    };
    QString copied = line([this](int i) { return model_->headerData(i, Qt::Horizontal, Qt::DisplayRole).toString(); });
    for (const QModelIndex& index : selectionModel()->selectedRows()) {
        copied += line([&](int column) { return cellText(index.row(), column); });
    }
    QGuiApplication::clipboard()->setText(copied);
}

void RowsView::leaveEvent(QEvent* event) {
    emit rowHovered(-1);
    QTableView::leaveEvent(event);
}

}  // namespace swarf::ui
