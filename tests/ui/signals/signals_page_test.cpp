#include "ui/pages/signals/signals_page.h"

#include <QDialog>
#include <QTest>

#include "core/base/files.h"
#include "core/project/project_file.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/ui/support/driver.h"

namespace swarf::test {
namespace {

class SignalsPageTest : public testing::Test {
protected:
    SignalsPageTest() { showPage(page); }

    void open(const std::filesystem::path& path) {
        page.openPath(path);
        settle(page);
    }
    const Table& addedTable() {
        click(page, "addToTrials");
        return *document.project().tables().at(0).value;
    }

    ui::Document document;
    ui::SignalsPage page{document};
    TempDir folder;
};

TEST_F(SignalsPageTest, TurnsTheSampleIntoATrialTable) {
    screenshot(page, "signals-empty");
    click(page, "nextStep3");
    EXPECT_THAT(visibleText(page), mentions("(simulated)", "9 cuts", "glitch"));
    screenshot(page, "signals");
    find<QTabWidget>(page, "signalTabs").setCurrentIndex(1);
    settle(page);
    EXPECT_EQ(find<ui::Plot>(page, "spectrum").graphCount(), 1);
    screenshot(page, "signals-spectrum");
    type(page, "speeds", "1 2");
    EXPECT_THAT(page.banner().text().toStdString(), mentions("2 values", "9 cuts"));
    type(page, "speeds", "1800");
    const Table& table = addedTable();
    EXPECT_TRUE(table.simulated);
    EXPECT_EQ(table.column("Speed (rpm)").numbers, std::vector<double>(9, 1800));
    EXPECT_NEAR(table.column("Thrust (N)").numbers[0], 625.8, 3);
}

TEST_F(SignalsPageTest, TakesDraggedAndTypedMarks) {
    open(sampleRecordingPath());
    auto& plot = find<ui::TracePlot>(page, "trace1");
    plot.xAxis->setRange(0, 4);
    plot.replot();
    EXPECT_EQ(find<ui::TracePlot>(page, "trace2").xAxis->range(), QCPRange(0, 4));
    const auto at = [&](double time_s) { return QPoint(qRound(plot.xAxis->coordToPixel(time_s)), plot.height() / 2); };
    QTest::mousePress(&plot, Qt::LeftButton, {}, at(find<QDoubleSpinBox>(page, "mark2").value()));
    QTest::mouseMove(&plot, at(1));
    QTest::mouseRelease(&plot, Qt::LeftButton, {}, at(1));
    settle(page);
    EXPECT_NEAR(find<QDoubleSpinBox>(page, "mark2").value(), 1, 0.01);
    EXPECT_EQ(plot.xAxis->range(), QCPRange(0, 4));
    type(page, "mark4", "3.3");
    const Table& table = addedTable();
    EXPECT_LT(table.column("Thrust").numbers[0], 590);  // it now takes in part of the entry
    EXPECT_NEAR(table.column("Duration").numbers[0], 2.5, 0.03);
}

TEST_F(SignalsPageTest, AsksForAMissingRateAndSaysWhenThereIsNoCut) {
    open(sampleRecordingPath());
    std::string text = "Fz (N)\n";
    for (int i = 0; i < 300; ++i) text += i % 2 == 0 ? "40\n" : "42\n";
    open(folder.write("flat.csv", text));
    EXPECT_THAT(visibleText(page), mentions("sampling rate", "9 cuts"));
    onNextDialog([](QWidget& dialog) {
        type(dialog, "rate", "100");
        dynamic_cast<QDialog&>(dialog).accept();
    });
    page.banner().findChild<QPushButton*>()->click();
    settle(page);
    EXPECT_THAT(visibleText(page), mentions("No hole or cut was found"));
    click(page, "addCut");
    EXPECT_NEAR(addedTable().column("Thrust").numbers.at(0), 41, 0.01);
}

TEST_F(SignalsPageTest, TurnsAFolderIntoOneTable) {
    for (const char* name : {"a.csv", "b.csv"}) folder.write(name, readFile(sampleRecordingPath()));
    open(folder.path());
    screenshot(page, "signals-folder");
    EXPECT_EQ(addedTable().rowCount(), 18U);
}

TEST_F(SignalsPageTest, ShowsMeasuredRecordings) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    open(outsidePath("signals/labview-turning.lvm"));
    EXPECT_THAT(visibleText(page), mentions("1 cut", "10000 Hz", "too large for the volts"));
    screenshot(page, "signals-lvm");
    onNextDialog([](QWidget& dialog) {
        type(dialog, "scale3", "2");
        screenshot(dialog, "signals-reading");
        dynamic_cast<QDialog&>(dialog).accept();
    });
    click(page, "readingOptions");
    EXPECT_NEAR(addedTable().column("Thrust").numbers.at(0), 2 * 725.6, 45);
}

TEST_F(SignalsPageTest, MarksAreUndoneAndKeptForThatRecordingOnly) {
    const std::string text = readFile(sampleRecordingPath());
    open(folder.write("run.csv", text));
    EXPECT_FALSE(document.isModified());
    const auto clear_s = [this] { return find<QDoubleSpinBox>(page, "mark4").value(); };
    const double found_s = clear_s();
    type(page, "mark4", "3.3");
    type(page, "speeds", "1800");
    writeProject(folder / "p.swarf", document.project());
    document.undoStack().undo();
    settle(page);
    EXPECT_EQ(clear_s(), 3.3);
    EXPECT_EQ(find<QLineEdit>(page, "speeds").text(), "");
    document.undoStack().undo();
    settle(page);
    EXPECT_EQ(clear_s(), found_s);

    document.replace(readProject(folder / "p.swarf"));
    settle(page);
    click(page, "nextStep3");
    EXPECT_EQ(clear_s(), 3.3);
    EXPECT_EQ(find<QLineEdit>(page, "speeds").text(), "1800");
    EXPECT_FALSE(document.isModified());

    open(folder.write("run.csv", text + '\n'));
    EXPECT_EQ(clear_s(), found_s);
}

}  // namespace
}  // namespace swarf::test
