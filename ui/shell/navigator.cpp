#include "ui/shell/navigator.h"

#include <QEvent>

#include "ui/shell/page_list.h"

namespace swarf::ui {

Navigator::Navigator() {
    setObjectName("navigator");
    setAccessibleName(tr("Pages"));
    setFrameShape(NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setFixedWidth(fontMetrics().horizontalAdvance("UNDERSTAND") + 36);
    const int line = fontMetrics().height();
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);

    for (const PageInfo& page : pageList()) {
        if (page.section) {
            auto* heading = new QListWidgetItem(" " + tr(page.section).toUpper(), this);
            heading->setFlags(Qt::NoItemFlags);
            heading->setFont(small);
            heading->setTextAlignment(Qt::AlignLeft | Qt::AlignBottom);
            heading->setSizeHint({0, 2 * line});
        }
        auto* item = new QListWidgetItem("   " + tr(page.title), this);
        item->setData(Qt::UserRole, static_cast<int>(page.id));
        item->setToolTip(page.shortcut);
        item->setSizeHint({0, 2 * line + 2});
    }
    colourHeadings();
    connect(this, &QListWidget::currentItemChanged, this, [this](const QListWidgetItem* item) {
        if (item) emit pageChosen(static_cast<PageId>(item->data(Qt::UserRole).toInt()));
    });
}

void Navigator::select(PageId page) {
    for (int row = 0; row < count(); ++row) {
        if (item(row)->data(Qt::UserRole) == QVariant(static_cast<int>(page))) setCurrentRow(row);
    }
}

/// They cannot be chosen, but should not be as faint as what is disabled.
void Navigator::colourHeadings() {
    for (int row = 0; row < count(); ++row) {
        if (item(row)->flags() == Qt::NoItemFlags) item(row)->setForeground(palette().color(QPalette::PlaceholderText));
    }
}

void Navigator::changeEvent(QEvent* event) {
    QListWidget::changeEvent(event);
    if (event->type() == QEvent::PaletteChange) colourHeadings();
}

}  // namespace swarf::ui
