#include "ui/widgets/tab_order.h"

#include <QLayout>
#include <QScrollArea>
#include <QSplitter>
#include <QTabBar>
#include <QTabWidget>

namespace swarf::ui {
namespace {

void collectTabStops(QWidget* widget, QWidgetList& stops);

void collectTabStops(const QLayout* layout, QWidgetList& stops) {
    for (int i = 0; layout && i < layout->count(); ++i) {
        collectTabStops(layout->itemAt(i)->widget(), stops);
        collectTabStops(layout->itemAt(i)->layout(), stops);
    }
}

void collectTabStops(QWidget* widget, QWidgetList& stops) {
    if (!widget) return;
    if (const auto* scroller = qobject_cast<QScrollArea*>(widget)) {
        collectTabStops(scroller->widget(), stops);
    } else if (const auto* splitter = qobject_cast<QSplitter*>(widget)) {
        for (int i = 0; i < splitter->count(); ++i) collectTabStops(splitter->widget(i), stops);
    } else if (auto* tabs = qobject_cast<QTabWidget*>(widget)) {
        // It would keep its old place in the order, and from there send Tab back to its bar, round and round.
        tabs->setFocusProxy(nullptr);
        tabs->setFocusPolicy(Qt::NoFocus);
        stops << tabs->tabBar();
        for (int i = 0; i < tabs->count(); ++i) collectTabStops(tabs->widget(i), stops);
    } else {
        if ((widget->focusPolicy() & Qt::TabFocus) != 0) stops << widget;
        collectTabStops(widget->layout(), stops);
    }
}

}  // namespace

void orderTabsAsLaidOut(QWidget& root) {
    QWidgetList stops;
    collectTabStops(&root, stops);
    for (qsizetype i = 1; i < stops.size(); ++i) QWidget::setTabOrder(stops[i - 1], stops[i]);
}

}  // namespace swarf::ui
