// Every tab of every page, filled, with its expert settings laid open.

#include <QAbstractSpinBox>
#include <QComboBox>
#include <QHeaderView>
#include <QLineEdit>
#include <QRegularExpression>
#include <QScrollArea>
#include <QScrollBar>
#include <QTabBar>
#include <functional>
#include <set>

#include "core/job/plan.h"
#include "core/project/project_file.h"
#include "tests/ui/shell/window_fixture.h"
#include "ui/plots/plot.h"
#include "ui/shell/worked_samples.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/rows_view.h"

namespace swarf::test {

class Tour : public WindowTest {
protected:
    Tour() {
        window.openSample(ui::workedSamples().front());
        settle(window);
    }

    template <class T>
    QList<T*> inView() {
        QList<T*> found = page().findChildren<T*>();
        found.removeIf([](const T* widget) { return !widget->isVisible(); });
        return found;
    }

    void visitEveryTab(const QString& picture, const std::function<void()>& check) {
        drop(copyOfSample("nine-holes-simulated.csv"));
        for (const ui::PageInfo& info : ui::pageList()) {
            goTo(info.id);
            QTabBar* tabs = inView<QTabBar>().value(0);
            for (int tab = 0; tab < (tabs ? tabs->count() : 1); ++tab) {
                if (tabs && (!tabs->isTabVisible(tab) || !tabs->isTabEnabled(tab))) continue;
                if (tabs) tabs->setCurrentIndex(tab);
                for (ui::FoldingSection* section : page().findChildren<ui::FoldingSection*>()) section->setOpen(true);
                settle(window);
                const QString name = QString("%1-%2-%3").arg(picture, info.title).arg(tab);
                SCOPED_TRACE(name.toStdString());
                look(name);
                check();
            }
        }
    }

    void expectNothingClipped() {
        for (const QLabel* label : inView<QLabel>()) {
            if (label->text().isEmpty() || label->sizePolicy().horizontalPolicy() == QSizePolicy::Ignored) continue;
            if (label->wordWrap()) {
                EXPECT_GE(label->height(), label->heightForWidth(label->width())) << label->text().toStdString();
            } else {
                EXPECT_GE(label->width(), label->sizeHint().width()) << label->text().toStdString();
            }
        }
        for (const QScrollArea* scroller : inView<QScrollArea>())
            EXPECT_EQ(scroller->horizontalScrollBar()->maximum(), 0);
    }

    void expectTabKeyReachesEveryControl() {
        std::set<const QWidget*> reached;
        for (int presses = 0; presses < 150; ++presses) {
            QTest::keyClick(window.focusWidget() ? window.focusWidget() : &window, Qt::Key_Tab);
            if (!reached.insert(window.focusWidget()).second) break;
        }
        for (QWidget* control : inView<QWidget>()) {
            const bool is_control = qobject_cast<QPushButton*>(control) || qobject_cast<QAbstractSpinBox*>(control) ||
                                    qobject_cast<QComboBox*>(control) || qobject_cast<QTabBar*>(control) ||
                                    qobject_cast<ui::Plot*>(control) || control->inherits("QCheckBox");
            if (!is_control || !control->isEnabled()) continue;
            EXPECT_TRUE(reached.contains(control))
                << control->metaObject()->className() << ' ' << control->objectName().toStdString();
        }
    }

    /// Labels, boxes, headers and axes.
    QStringList wordsInView() {
        QStringList words = QString::fromStdString(visibleText(page())).split('\n');
        for (const QAbstractSpinBox* box : inView<QAbstractSpinBox>()) words << box->text();
        for (const ui::RowsView* rows : inView<ui::RowsView>()) {
            for (int i = 0; i < rows->model()->columnCount(); ++i)
                words << rows->model()->headerData(i, Qt::Horizontal).toString();
        }
        for (const ui::Plot* plot : inView<ui::Plot>()) {
            for (const QCPAxis* axis : plot->findChildren<QCPAxis*>()) words << axis->label();
        }
        return words;
    }
};

TEST_F(Tour, NothingIsClippedAndTheKeyboardReachesAll) {
    visitEveryTab("tour", [this] {
        expectNothingClipped();
        expectTabKeyReachesEveryControl();
        EXPECT_EQ(wordsInView().filter(QRegularExpression(" --[a-z]|swarf-cli")).join('\n'), "");
    });
}

TEST_F(Tour, InchModeReachesEveryPage) {
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    visitEveryTab("inch", [this] {
        expectNothingClipped();
        // An equation and a program keep their own units.
        QStringList metric = wordsInView().filter(QRegularExpression(R"((\d |\()(mm|µm|N|kW|MPa|kPa)\b)"));
        metric.removeIf([](const QString& words) {
            return words.contains("own units") || words.contains("program needs") || words.contains(" in)");
        });
        EXPECT_EQ(metric.join('\n'), "");
    });
}

TEST_F(Tour, AShortcutActsOnWhatHasJustBeenTyped) {
    window.activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window));
    auto& limit = find<QAbstractSpinBox>(page(), "raLimit");
    limit.setFocus();
    limit.selectAll();
    QTest::keyClicks(&limit, "3");
    answerFileDialog(folder / "shop.swarf");
    QTest::keyClick(&limit, Qt::Key_S, Qt::ControlModifier);
    settle(window);
    EXPECT_EQ(readProject(folder / "shop.swarf").jobs().at(0).value->limits.on("Ra").greatest, 3);

    window.activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window));
    QTest::keyClick(&limit, Qt::Key_Z, Qt::ControlModifier);
    settle(window);
    EXPECT_EQ(limit.text(), "2.5 µm");
}

TEST_F(Tour, TheJobFileIsSavedAndAFailureIsTold) {
    answerFileDialog(folder / "job.json");
    menu("Save job file…");
    EXPECT_THAT(page().banner().text().toStdString(), mentions("Saved", "job.json"));
    EXPECT_EQ(jobHoles(readJob(folder / "job.json")).size(), 96);

    ui::saveInBackground(page().banner(), "x", [] { reject("the disk is full"); });
    settle(window);
    EXPECT_EQ(page().banner().text(), "the disk is full");
}

}  // namespace swarf::test
