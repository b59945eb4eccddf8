#pragma once

#include <QAbstractTableModel>
#include <QTableView>
#include <memory>
#include <optional>

#include "core/base/units.h"
#include "core/data/table.h"

namespace swarf::ui {

/// "Input", "Response" and so on.
QString roleCaption(Role role);

/// Shows a Table, and never changes it: what the user types goes out as cellTyped.
class TableModel : public QAbstractTableModel {
    Q_OBJECT

public:
    /// An editable one ends with an empty row for the next trial.
    TableModel(bool editable, QObject* parent) : QAbstractTableModel(parent), editable_(editable) {}

    /// Shows it in `system`, or else in its own units. The selection stays unless the table's shape changes.
    void setTable(std::shared_ptr<const Table> table, std::optional<UnitSystem> system = {});
    const Table& table() const { return *table_; }
    /// A view of this model, in the style of the other tables of the window.
    QTableView* makeView(const QString& name);

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

signals:
    void cellTyped(int row, int column, const QString& text);

private:
    struct ShownColumn {
        std::string unit;
        double factor = 1;
        bool categorical = false;
    };
    QString cellText(std::size_t row, std::size_t column, int digits) const;
    QVariant columnHeader(std::size_t column, int role) const;

    bool editable_;
    std::shared_ptr<const Table> table_ = std::make_shared<Table>();
    std::vector<ShownColumn> shown_;
};

}  // namespace swarf::ui
