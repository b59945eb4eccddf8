#pragma once

#include <QObject>

namespace swarf::ui {

/// A field reports what was typed when it loses the focus, which a shortcut does not take. This makes it report first,
/// so that Ctrl+S or Alt+P acts on the value in view. It also lets Undo and Redo past a box of numbers.
class TypingGuard : public QObject {
public:
    explicit TypingGuard(QObject* parent);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
};

}  // namespace swarf::ui
