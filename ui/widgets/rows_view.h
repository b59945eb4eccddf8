#pragma once

#include <QTableView>
#include <functional>
#include <vector>

#include "core/data/table.h"

namespace swarf::ui {

/// A read-only table of results. It asks only for the cells on screen, so any number of rows is quick.
/// Numbers go to the right, and Ctrl+C copies the selected rows for a spreadsheet.
class RowsView : public QTableView {
    Q_OBJECT

public:
    using CellText = std::function<QString(int row, int column)>;

    RowsView();

    /// `cell` is kept, so it must own what it reads.
    void setContent(const QStringList& headers, int row_count, CellText cell);
    void setRows(const QStringList& headers, std::vector<QStringList> rows);
    /// Rounded for reading, in metric or inch.
    void setFigures(Table table);
    QString cellText(int row, int column) const;

    /// Tints a row and scrolls to it, without selecting it. -1 for none.
    void highlightRow(int row);

signals:
    /// -1 when the pointer leaves.
    void rowHovered(int row);
    /// By mouse or keyboard.
    void rowChosen(int row);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;

private:
    class Model;
    Model* model_;
};

}  // namespace swarf::ui
