#pragma once

#include <QTableView>
#include <functional>

namespace swarf::ui {

/// Lines of a program in columns, in a fixed-width font. It asks only for the lines on screen, so any length is quick.
class ListingView : public QTableView {
    Q_OBJECT

public:
    struct Cell {
        QString text;
        QColor tint = {};
    };
    struct ListingColumn {
        QString header;
        bool is_number = false;  // narrow and dim; the other columns share the rest of the width
    };

    explicit ListingView(const std::vector<ListingColumn>& columns);

    /// `cell` is kept, so it must own what it reads.
    void setLines(int count, std::function<Cell(int line, int column)> cell);

private:
    class Model;
    Model* model_;
};

}  // namespace swarf::ui
