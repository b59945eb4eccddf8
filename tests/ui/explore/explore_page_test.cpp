#include "ui/pages/explore/explore_page.h"

#include <QComboBox>

#include "core/base/files.h"
#include "core/project/project_file.h"
#include "tests/core/analysis/tables.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/ui/support/modelling.h"
#include "ui/pages/explore/profiler_plot.h"
#include "ui/widgets/quantity_box.h"
#include "ui/widgets/rows_view.h"

namespace swarf::test {
namespace {

class ExplorePageTest : public ModellingPageTest<ui::ExplorePage> {
protected:
    void addCfrpModel(const std::string& target, const std::string& kind) {
        if (!document.currentTable()) addSample("cfrp-drilling-l18.csv");
        const TableEntry table = *document.currentTable();
        const TrainedModel model = trainModel(
            *table.value, {target, {"Diameter", "Point angle", "Relief angle", "Suction", "Speed", "Feed"}, kind});
        edit([&](Project& project) { project.addModel(target + ", " + kind, model, project.source(table.id)); });
    }
    void addExactModels() {
        edit([](Project& project) {
            project.addModel("Thrust", planarThrust());
            project.addModel("Ra", bowlRoughness());
        });
    }
    double valueOf(const QString& input) { return find<ui::QuantityBox>(page, "value " + input).value(); }
    /// What the plot would export.
    Table numbersOf(const QString& plot) {
        find<ui::Plot>(page, plot).save(folder / "plot.csv");
        return readTable(folder / "plot.csv");
    }

    TempDir folder;
};

TEST_F(ExplorePageTest, DraggingOneLineRedrawsEveryOtherPanel) {
    EXPECT_THAT(visibleText(page), mentions("Train a model"));
    addExactModels();
    auto& profiler = find<ui::ProfilerPlot>(page, "profiler");
    EXPECT_NEAR(numbersOf("profiler").column("Predicted").numbers[0], 100 - 10 + 0.2 * 200, 1e-6);
    QTest::mousePress(&profiler, Qt::LeftButton, {}, profiler.positionOf(1, 200));
    QTest::mouseMove(&profiler, profiler.positionOf(1, 250));
    settle(page);
    EXPECT_NEAR(valueOf("Feed"), 250, 1);
    QTest::mouseMove(&profiler, profiler.positionOf(1, 400));
    QTest::mouseRelease(&profiler, Qt::LeftButton, {}, profiler.positionOf(1, 400));
    settle(page);
    EXPECT_EQ(valueOf("Feed"), 300) << "a drag stops at the end of what was tried";
    EXPECT_NEAR(numbersOf("profiler").column("Predicted").numbers[0], 100 - 10 + 0.2 * 300, 1e-6);

    QTest::keyClick(&findWidget(page, "slider Speed"), Qt::Key_Home);
    EXPECT_EQ(valueOf("Speed"), 1000);
    click(page, "typical");
    EXPECT_EQ(valueOf("Feed"), 200);
    EXPECT_EQ(document.undoStack().count(), 2) << "all the moves undo as one";
}

TEST_F(ExplorePageTest, ATypedValueBeyondTheTrialsIsShadedAndEveryFormatExports) {
    addCfrpModel("Torque", "linear");
    addCfrpModel("Thrust", "power");
    screenshot(page, "explore-profiler");
    EXPECT_THAT(find<ui::ModelPlot>(page, "profiler").footnote().toStdString(),
                mentions("Torque is no better than the average"));
    type(page, "value Feed", "400");
    EXPECT_EQ(numbersOf("profiler").column("Extrapolated").numbers[0], 1);
    useInches();
    screenshot(page, "explore-profiler-outside");
    for (const char* name : {"p.png", "p.pdf", "p.svg"}) find<ui::Plot>(page, "profiler").save(folder / name);
    EXPECT_TRUE(readFile(folder / "p.pdf").starts_with("%PDF"));
    EXPECT_THAT(readFile(folder / "p.svg"), mentions("Feed (in/min)", "Thrust (lbf)", "outside what was tried"));
}

TEST_F(ExplorePageTest, SweepsFeedAgainstThrustByModelAndAtThreeSpeeds) {
    addCfrpModel("Thrust", "gp");
    addCfrpModel("Thrust", "power");
    openTab("Sweep");
    auto& plot = find<ui::Plot>(page, "sweepPlot");
    EXPECT_EQ(plot.xAxis->label(), "Feed (mm/min)");
    EXPECT_EQ(plot.yAxis->label(), "Thrust (N)");
    choose(page, "sweepFamily", "Speed");
    const Table family = numbersOf("sweepPlot");
    const double expected = document.currentModel()->value->value(std::vector{8.0, 120.0, 12.0, 12.0, 5000.0, 50.0});
    EXPECT_NEAR(family.column("Speed 5000 rpm: Thrust").numbers[0], expected, 1e-9);
    screenshot(page, "explore-family");

    choose(page, "sweepFamily", "model");
    toggle("models", "Thrust, gp");
    const Table both = numbersOf("sweepPlot");
    EXPECT_TRUE(both.findColumn("Gaussian process: Thrust") && both.findColumn("Power law: Thrust"));
    screenshot(page, "explore-two-models");
    openTab("Profiler");
    screenshot(page, "explore-two-profiles");
}

TEST_F(ExplorePageTest, ALimitCarvesTheWindowAndIsKeptWithTheProject) {
    addExactModels();
    openTab("Map");
    click(page, "addLimit");
    choose(page, "limit1Variable", "Ra");
    type(page, "limit1Value", "1.2501");
    EXPECT_THAT(bannerText("viewMessage"), testing::ContainsRegex("(19|20)% of this map")) << "an ellipse of pi/16";
    screenshot(page, "explore-map");

    auto& map = find<ui::Plot>(page, "mapPlot");
    QTest::mouseClick(&map, Qt::LeftButton, {},
                      QPointF(map.xAxis->coordToPixel(150), map.yAxis->coordToPixel(2000)).toPoint());
    settle(page);
    EXPECT_NEAR(valueOf("Feed"), 150, 1);
    EXPECT_NEAR(valueOf("Speed"), 2000, 20);

    toggle("models", "Ra");
    click(page, "addLimit");
    writeProject(folder / "p.swarf", document.project());
    document.replace(readProject(folder / "p.swarf"));
    settle(page);
    EXPECT_EQ(find<ui::QuantityBox>(page, "limit1Value").value(), 1.2501) << "though its model was hidden for a while";
    click(page, "limit1Remove");
    EXPECT_EQ(find<QComboBox>(page, "limit1Variable").currentText(), "Thrust");
    document.undoStack().undo();
    settle(page);
    EXPECT_EQ(find<QComboBox>(page, "limit1Variable").currentText(), "Ra");
}

TEST_F(ExplorePageTest, FindsTheGreatestFeedAndMovesTheSlidersThere) {
    addExactModels();
    openTab("Best setting");
    click(page, "addLimit");
    type(page, "limit1Value", "120.01");
    choose(page, "objective", "Feed");
    toggle("held", "Speed");
    click(page, "findBest");
    EXPECT_EQ(valueOf("Speed"), 3000);
    EXPECT_EQ(valueOf("Feed"), 250);
    const auto& outcome = find<ui::RowsView>(page, "bestOutcome");
    EXPECT_EQ(outcome.cellText(2, 2), "this limit decides");

    type(page, "limit1Value", "50");
    EXPECT_EQ(outcome.model()->rowCount(), 0) << "the answer was to another question";
    click(page, "findBest");
    EXPECT_THAT(bannerText("viewMessage"), mentions("ease \"Thrust at most 50 N\" to 90"));
}

TEST_F(ExplorePageTest, MeasuredTrialsGiveAWindowAndABestSettingUntilTheyAreEdited) {
    addCfrpModel("Thrust", "power");
    click(page, "addLimit");
    type(page, "limit1Value", "125");
    openTab("Map");
    screenshot(page, "explore-map-cfrp");
    openTab("Best setting");
    toggle("held", "Diameter");
    click(page, "findBest");
    EXPECT_EQ(valueOf("Diameter"), 8);
    EXPECT_GT(valueOf("Speed"), 4000) << "thrust falls with speed";
    screenshot(page, "explore-best");

    Table table = *document.currentTable()->value;
    table.excluded_rows = {3};
    edit([&, id = document.currentTable()->id](Project& project) { project.setTable(id, table); });
    EXPECT_THAT(bannerText("outOfDate"), mentions("Thrust, power", "out of date"));
}

TEST_F(ExplorePageTest, ATextInputIsSweptByLevelAndNamesStayText) {
    edit([](Project& project) { project.addModel("<b>Thrust", coatedThrust("<b>TiN", "=none")); });
    choose(page, "value Coat", "=none");
    EXPECT_NEAR(numbersOf("profiler").column("Predicted").numbers[0], 61, 1e-6);
    EXPECT_THAT(readFile(folder / "plot.csv"), mentions("'=none"));
    screenshot(page, "explore-text");
    openTab("Sweep");
    choose(page, "sweepInput", "Coat");
    screenshot(page, "explore-text-sweep");
    openTab("Map");
    EXPECT_THAT(bannerText("viewMessage"), mentions("two inputs that hold numbers"));
}

TEST_F(ExplorePageTest, TheSettingIsKeptWithTheProject) {
    addExactModels();
    type(page, "value Feed", "275");
    writeProject(folder / "p.swarf", document.project());
    document.undoStack().undo();
    settle(page);
    EXPECT_EQ(valueOf("Feed"), 200);
    document.replace(readProject(folder / "p.swarf"));
    settle(page);
    EXPECT_EQ(valueOf("Feed"), 275);
}

TEST_F(ExplorePageTest, AZoomOutlastsAMoveOfTheSettingButNotAChangeOfAxes) {
    addExactModels();
    for (const auto& [tab, name] : {std::pair{"Sweep", "sweepPlot"}, {"Map", "mapPlot"}}) {
        openTab(tab);
        auto& plot = find<ui::Plot>(page, name);
        const QCPRange whole = plot.xAxis->range();
        QTest::keyClick(&plot, Qt::Key_Plus);
        const QCPRange zoomed = plot.xAxis->range();
        type(page, "value Speed", QString::number(valueOf("Speed") + 100));
        EXPECT_EQ(plot.xAxis->range(), zoomed);
        QTest::keyClick(&plot, Qt::Key_Home);
        EXPECT_EQ(plot.xAxis->range(), whole);
    }
    openTab("Sweep");
    auto& sweep = find<ui::Plot>(page, "sweepPlot");
    QTest::keyClick(&sweep, Qt::Key_Plus);
    choose(page, "sweepInput", "Speed");
    EXPECT_TRUE(sweep.xAxis->range().contains(1000));
}

}  // namespace
}  // namespace swarf::test
