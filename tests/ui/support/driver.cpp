#include "tests/ui/support/driver.h"

#include <QAbstractButton>
#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QDir>
#include <QLineEdit>
#include <QTest>
#include <deque>

#include "ui/widgets/task_runner.h"

namespace swarf::test {
namespace {

constexpr int kPatienceMs = 600'000;

template <class T>
T& findUsable(QWidget& root, const QString& name) {
    T& widget = find<T>(root, name);
    if (!widget.isVisible() || !widget.isEnabled()) throw std::runtime_error(name.toStdString() + " is out of reach");
    return widget;
}

std::deque<std::function<void(QWidget&)>>& pendingAnswers() {
    static std::deque<std::function<void(QWidget&)>> answers;
    return answers;
}

void answerWhenOpen() {
    auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
    if (!dialog || dialog->property("being_answered").toBool()) return QTimer::singleShot(5, answerWhenOpen);
    const std::function<void(QWidget&)> answer = std::move(pendingAnswers().front());
    pendingAnswers().pop_front();
    if (!pendingAnswers().empty()) QTimer::singleShot(5, answerWhenOpen);
    dialog->setProperty("being_answered", true);
    try {
        answer(*dialog);
    } catch (const std::exception& error) {
        ADD_FAILURE() << error.what();
        dialog->reject();
    }
}

}  // namespace

QWidget& findWidget(QWidget& root, const QString& name) {
    const QList<QWidget*> found = root.findChildren<QWidget*>(name);
    if (found.isEmpty()) throw std::runtime_error("no widget is named " + name.toStdString());
    const auto visible = std::ranges::find_if(found, &QWidget::isVisible);
    return visible == found.end() ? *found.front() : **visible;
}

void showPage(QWidget& page) {
    page.resize(1180, 660);
    page.show();
    settle(page);
}

void settle(QWidget& root) {
    const QDeadlineTimer deadline(kPatienceMs);
    for (int idle_rounds = 0; idle_rounds < 3;) {  // a result brings a refresh, which may start more work
        QTest::qWait(1);
        const bool busy = std::ranges::any_of(root.findChildren<ui::TaskRunner*>(), &ui::TaskRunner::isBusy);
        idle_rounds = busy ? 0 : idle_rounds + 1;
        if (deadline.hasExpired()) throw std::runtime_error("the background work did not end");
    }
}

void click(QWidget& root, const QString& name) {
    findUsable<QAbstractButton>(root, name).click();
    settle(root);
}

void type(QWidget& root, const QString& name, const QString& text) {
    auto& widget = findUsable<QWidget>(root, name);
    widget.setFocus();
    QTest::keyClick(&widget, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(&widget, Qt::Key_Delete);
    for (const QChar letter : text) QTest::sendKeyEvent(QTest::Click, &widget, Qt::Key_unknown, QString(letter), {});
    QFocusEvent leave(QEvent::FocusOut, Qt::TabFocusReason);
    QApplication::sendEvent(&widget, &leave);
    settle(root);
}

void choose(QWidget& root, const QString& name, const QString& text) {
    auto& box = findUsable<QComboBox>(root, name);
    const int exact = box.findText(text);
    const int index = exact >= 0 ? exact : box.findText(text, Qt::MatchContains);
    if (index < 0) throw std::runtime_error(name.toStdString() + " does not offer " + text.toStdString());
    box.setCurrentIndex(index);
    emit box.activated(index);
    settle(root);
}

void onNextDialog(std::function<void(QWidget&)> answer) {
    if (pendingAnswers().empty()) QTimer::singleShot(5, answerWhenOpen);
    pendingAnswers().push_back(std::move(answer));
}

void answerFileDialog(const std::filesystem::path& path) {
    onNextDialog([path](QWidget& dialog) {
        find<QLineEdit>(dialog, "fileNameEdit").setText(QString::fromStdString(path));
        dynamic_cast<QDialog&>(dialog).accept();
    });
}

void answerDialog(const QString& button_text) {
    onNextDialog([button_text](QWidget& dialog) {
        screenshot(dialog, "dialog-" + button_text);
        for (QAbstractButton* button : dialog.findChildren<QAbstractButton*>()) {
            if (button->text().remove('&').contains(button_text)) return button->click();
        }
        throw std::runtime_error("the dialog has no button " + button_text.toStdString());
    });
}

std::string visibleText(const QWidget& root) {
    QStringList texts;
    for (const QLabel* label : root.findChildren<QLabel*>()) {
        if (label->isVisible()) texts << label->text();
    }
    return texts.join('\n').toStdString();
}

void screenshot(QWidget& widget, const QString& name) {
    const QString folder = qEnvironmentVariable("SWARF_SCREENSHOTS");
    if (folder.isEmpty()) return;
    QTest::qWait(50);
    QDir().mkpath(folder);
    widget.grab().save(folder + "/" + name + ".png");
}

}  // namespace swarf::test
