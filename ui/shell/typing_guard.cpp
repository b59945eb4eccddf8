#include "ui/shell/typing_guard.h"

#include <QAbstractSpinBox>
#include <QApplication>
#include <QKeyEvent>
#include <QLineEdit>
#include <QPointer>

namespace swarf::ui {

TypingGuard::TypingGuard(QObject* parent) : QObject(parent) { QCoreApplication::instance()->installEventFilter(this); }

bool TypingGuard::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && qobject_cast<QAbstractSpinBox*>(watched)) {
        const auto* key = static_cast<const QKeyEvent*>(event);
        return key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo);
    }
    if (event->type() != QEvent::Shortcut) return false;
    const QPointer<QWidget> field = QApplication::focusWidget();
    if (qobject_cast<QAbstractSpinBox*>(field) || qobject_cast<QLineEdit*>(field)) {
        field->clearFocus();
        if (field && field->isVisible()) field->setFocus();
    }
    return false;
}

}  // namespace swarf::ui
