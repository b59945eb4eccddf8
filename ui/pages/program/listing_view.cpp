#include "ui/pages/program/listing_view.h"

#include <QGuiApplication>
#include <QHeaderView>

#include "ui/widgets/labels.h"

namespace swarf::ui {

class ListingView::Model final : public QAbstractTableModel {
public:
    Model(QObject* parent, std::vector<ListingColumn> columns)
        : QAbstractTableModel(parent), columns_(std::move(columns)) {
        font_.setStyleHint(QFont::Monospace);
        font_.setPointSizeF(QGuiApplication::font().pointSizeF());
    }

    void reset(int count, std::function<Cell(int, int)> cell) {
        beginResetModel();
        count_ = count;
        cell_ = std::move(cell);
        endResetModel();
    }

    int rowCount(const QModelIndex& /*parent*/) const override { return count_; }
    int columnCount(const QModelIndex& /*parent*/) const override { return static_cast<int>(columns_.size()); }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (orientation != Qt::Horizontal) return {};
        if (role == Qt::TextAlignmentRole)
            return static_cast<int>(Qt::AlignVCenter |
                                    (columns_.at(section).is_number ? Qt::AlignRight : Qt::AlignLeft));
        return role == Qt::DisplayRole ? ' ' + columns_.at(section).header + ' ' : QVariant();
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const bool is_number = columns_.at(index.column()).is_number;
        if (role == Qt::FontRole) return font_;
        if (role == Qt::TextAlignmentRole)
            return static_cast<int>(Qt::AlignVCenter | (is_number ? Qt::AlignRight : Qt::AlignLeft));
        if (role == Qt::ForegroundRole && is_number) return QGuiApplication::palette().color(QPalette::PlaceholderText);
        const Cell cell = cell_(index.row(), index.column());
        if (role == Qt::DisplayRole) return cell.text;
        if (role == Qt::ToolTipRole && !is_number) return plainToolTip(cell.text);
        return role == Qt::BackgroundRole && cell.tint.isValid() ? cell.tint : QVariant();
    }

private:
    std::vector<ListingColumn> columns_;
    QFont font_{"DejaVu Sans Mono"};
    int count_ = 0;
    std::function<Cell(int, int)> cell_;
};

ListingView::ListingView(const std::vector<ListingColumn>& columns) : model_(new Model(this, columns)) {
    setModel(model_);
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(fontMetrics().height());
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 3);
    horizontalHeader()->setHighlightSections(false);

    horizontalHeader()->setDefaultSectionSize(fontMetrics().horizontalAdvance("0000000") + 10);
    for (int i = 0; i < std::ssize(columns); ++i) {
        if (!columns[i].is_number) horizontalHeader()->setSectionResizeMode(i, QHeaderView::Stretch);
    }
}

void ListingView::setLines(int count, std::function<Cell(int, int)> cell) { model_->reset(count, std::move(cell)); }

}  // namespace swarf::ui
