#pragma once

#include <QListWidget>
#include <vector>

namespace swarf::ui {

/// A short list in which any number of items are ticked, by a click anywhere on one or by the space bar.
class CheckList : public QListWidget {
    Q_OBJECT

public:
    struct Item {
        QString text;
        int key = 0;
        bool ticked = false;

        bool operator==(const Item&) const = default;
    };

    /// It is as tall as its items, up to this many.
    CheckList(const QString& name, int most_rows);

    /// Emits nothing, and keeps the keyboard's place if nothing changes.
    void setItems(const std::vector<Item>& items);
    std::vector<Item> currentItems() const;
    std::vector<int> tickedKeys() const;

signals:
    void toggled(int key, bool ticked);

protected:
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    int most_rows_;
};

}  // namespace swarf::ui
