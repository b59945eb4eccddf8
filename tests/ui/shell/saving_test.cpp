#include <QDir>
#include <QDoubleSpinBox>
#include <QProcess>
#include <QTextBrowser>

#include "core/job/job.h"
#include "core/project/project_file.h"
#include "tests/ui/shell/window_fixture.h"

namespace swarf::test {

class Saving : public WindowTest {
protected:
    Saving() { drop(copyOfSample("flange-60.json")); }

    static QStringList unsavedCopies() {
        return QDir(qEnvironmentVariable("XDG_DATA_HOME") + "/swarf/unsaved").entryList({"*.swarf"});
    }
};

TEST_F(Saving, AProjectReopensFromTheRecentList) {
    EXPECT_EQ(window.currentPage(), ui::PageId::Schedule);
    EXPECT_TRUE(window.isWindowModified());
    answerFileDialog(folder / "shop");
    menu("Save");
    EXPECT_FALSE(window.isWindowModified());
    menu("New project");
    EXPECT_TRUE(project().empty());

    auto& recent = find<QListWidget>(window, "recentProjects");
    recent.setCurrentRow(0);
    QTest::keyClick(&recent, Qt::Key_Return);
    settle(window);
    ASSERT_EQ(project().jobs().size(), 1);
    EXPECT_TRUE(window.windowTitle().startsWith("shop"));
}

TEST_F(Saving, ClosingAsksFirstAndStaysOpenIfTheSaveFails) {
    answerDialog("Cancel");
    window.close();
    settle(window);
    EXPECT_TRUE(window.isVisible());

    std::filesystem::create_directory(folder / "disk");
    answerFileDialog(folder / "disk/shop.swarf");
    menu("Save");
    type(page(), "raLimit", "2");
    std::filesystem::remove_all(folder / "disk");
    answerDialog("Save");
    window.close();
    settle(window);
    EXPECT_TRUE(window.isVisible());
    EXPECT_THAT(page().banner().text().toStdString(), mentions("shop.swarf", "cannot be written"));

    std::filesystem::create_directory(folder / "disk");
    answerDialog("Save");
    window.close();
    settle(window);
    EXPECT_FALSE(window.isVisible());
    EXPECT_EQ(readProject(folder / "disk/shop.swarf").jobs()[0].value->limits.on("Ra").greatest, 2);
}

TEST_F(Saving, ADamagedProjectLeavesTheOpenOneAlone) {
    answerDialog("Don't save");
    drop(folder.write("broken.swarf", R"({"swarf": "project", "format": 7})"));
    EXPECT_THAT(page().banner().text().toStdString(), mentions("broken.swarf", "project format 7"));
    EXPECT_EQ(project().jobs().size(), 1);
    EXPECT_TRUE(window.isWindowModified());
}

TEST_F(Saving, ClosingTheProjectDuringARunIsSafe) {
    find<QAbstractButton>(page(), "plan").click();
    answerDialog("Don't save");
    menu("New project");
    EXPECT_TRUE(project().empty());
}

TEST_F(Saving, UnsavedWorkIsOfferedBackAfterAKill) {
    ASSERT_TRUE(QTest::qWaitFor([] { return unsavedCopies().size() == 1; }, 60'000));
    QProcess other;
    other.start(buildPath("swarf").c_str(), {copyOfSample("casing-240.json").c_str()});
    ASSERT_TRUE(QTest::qWaitFor([] { return unsavedCopies().size() == 2; }, 60'000));
    EXPECT_FALSE(window.offerUnsavedWork()) << "a running Swarf's work is its own";
    other.kill();
    other.waitForFinished();

    answerDialog("Restore");
    answerDialog("Don't save");
    EXPECT_TRUE(window.offerUnsavedWork());
    settle(window);
    ASSERT_EQ(project().jobs().size(), 1);
    EXPECT_THAT(project().jobs()[0].name, mentions("casing"));
    EXPECT_TRUE(window.isWindowModified());
    EXPECT_EQ(unsavedCopies().size(), 1);
}

TEST_F(WindowTest, TheChoicesThatPagesSavedInFormat1StillOpen) {
    drop(sourcePath("tests/data/formats/project-1-page-choices.swarf"));
    EXPECT_EQ(find<QDoubleSpinBox>(page(), "value Speed").value(), 4650);
    goTo(ui::PageId::Analysis);
    EXPECT_THAT(visibleText(page()), testing::AllOf(mentions("Speed (42%)"), testing::Not(mentions("Suction"))));
    goTo(ui::PageId::Signals);
    click(page(), "nextStep3");
    EXPECT_EQ(find<QDoubleSpinBox>(page(), "mark2").value(), 0.9);
    EXPECT_FALSE(window.isWindowModified());
}

TEST_F(WindowTest, EveryPageHasItsManual) {
    for (const ui::PageInfo& info : ui::pageList()) {
        goTo(info.id);
        menu("About this page");
        EXPECT_GT(find<QTextBrowser>(window, "manual").toPlainText().size(), 500) << info.manual_page;
    }
}

}  // namespace swarf::test
