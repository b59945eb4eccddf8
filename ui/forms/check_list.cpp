#include "ui/forms/check_list.h"

#include <QMouseEvent>

#include "ui/widgets/labels.h"

namespace swarf::ui {

CheckList::CheckList(const QString& name, int most_rows) : most_rows_(most_rows) {
    setObjectName(name);
    setSelectionMode(NoSelection);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(this, &QListWidget::itemChanged, this, [this](const QListWidgetItem* changed) {
        emit toggled(changed->data(Qt::UserRole).toInt(), changed->checkState() == Qt::Checked);
    });
}

void CheckList::setItems(const std::vector<Item>& items) {
    if (items == currentItems()) return;
    const QSignalBlocker quiet(this);
    const int row_height = fontMetrics().height() + 5;
    clear();
    for (const Item& each : items) {
        auto* added = new QListWidgetItem(each.text, this);
        added->setData(Qt::UserRole, each.key);
        added->setCheckState(each.ticked ? Qt::Checked : Qt::Unchecked);
        added->setSizeHint({0, row_height});
        added->setToolTip(plainToolTip(each.text));
    }
    setFixedHeight(row_height * std::clamp(count(), 1, most_rows_) + 2 * frameWidth() + 2);
}

std::vector<CheckList::Item> CheckList::currentItems() const {
    std::vector<Item> items;
    for (int i = 0; i < count(); ++i) {
        items.push_back({item(i)->text(), item(i)->data(Qt::UserRole).toInt(), item(i)->checkState() == Qt::Checked});
    }
    return items;
}

std::vector<int> CheckList::tickedKeys() const {
    std::vector<int> keys;
    for (const Item& each : currentItems()) {
        if (each.ticked) keys.push_back(each.key);
    }
    return keys;
}

void CheckList::mouseReleaseEvent(QMouseEvent* event) {
    QListWidgetItem* clicked = itemAt(event->pos());
    if (!clicked || event->button() != Qt::LeftButton) return QListWidget::mouseReleaseEvent(event);
    clicked->setCheckState(clicked->checkState() == Qt::Checked ? Qt::Unchecked : Qt::Checked);
}

}  // namespace swarf::ui
