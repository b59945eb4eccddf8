#pragma once

#include <QListWidget>

#include "ui/document/document.h"

namespace swarf::ui {

/// The list of pages at the side of the window.
class Navigator : public QListWidget {
    Q_OBJECT

public:
    Navigator();

    void select(PageId page);

signals:
    void pageChosen(swarf::ui::PageId page);

protected:
    void changeEvent(QEvent* event) override;

private:
    void colourHeadings();
};

}  // namespace swarf::ui
