#include "ui/plots/plot.h"

#include <QTest>
#include <QToolTip>

#include "core/base/files.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/ui/support/driver.h"
#include "ui/plots/qt_charts_view.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/layouts.h"
#include "ui/widgets/theme.h"

namespace swarf::test {

class Plots : public testing::Test {
protected:
    void draw() {
        const std::vector<double> feeds{25.4, 50.8, 127}, thrusts{100, 150, 300}, lows{90, 130, 270},
            highs{110, 170, 330};
        plot->reset({"Feed", "mm/min"}, {"=Thrust", "N"});
        plot->addBand("95% interval", feeds, lows, highs, ui::seriesColour(0));
        plot->addLine("Model", feeds, thrusts, ui::seriesColour(0));
        plot->addPoints("Trials", feeds, highs, ui::seriesColour(1));
        plot->addLimit("Limit", 400);
        plot->showAll();
        chart->reset({"Feed", "mm/min"}, {"<b>Thrust", "N"});
        chart->addPoints("Trials", feeds, thrusts, ui::seriesColour(0));
        chart->addLine({}, feeds, lows, ui::seriesColour(1));
        chart->showAll();
        bars->reset({"Error", "N"}, {"Model"});
        bars->addBars({"Power law", "Linear", "Linear"}, thrusts, ui::seriesColour(0));
        bars->showAll();
        showPage(*page);
    }

    ui::Plot* plot = new ui::Plot;
    ui::QtChartsView* chart = new ui::QtChartsView;
    ui::QtChartsView* bars = new ui::QtChartsView;
    std::unique_ptr<QWidget> page{ui::column({plot, ui::row({chart, bars})})};
    TempDir folder;
};

TEST_F(Plots, ExportEveryFormat) {
    draw();
    screenshot(*page, "plots");
    for (const auto& [name, start] : {std::pair{"a.png", "\x89PNG"}, {"a.svg", "<?xml"}, {"a.pdf", "%PDF"}}) {
        plot->save(folder / name);
        EXPECT_TRUE(readFile(folder / name).starts_with(start)) << name;
        chart->save(folder / name);
        EXPECT_TRUE(readFile(folder / name).starts_with(start)) << name;
    }
    EXPECT_THAT(readFile(folder / "a.svg"), mentions("&lt;b&gt;Thrust (N)"));
    bars->save(folder / "bars.csv");
    EXPECT_THAT(readFile(folder / "bars.csv"), mentions("Model,Error (N)", "Linear,150", "Linear,300"));
    EXPECT_THAT(errorOf([&] { plot->save(folder / "a.bmp"); }), mentions("a.bmp", ".png"));
}

TEST_F(Plots, FollowTheChosenUnits) {
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    draw();
    EXPECT_EQ(plot->xAxis->label(), "Feed (in/min)");
    EXPECT_DOUBLE_EQ(plot->graph(2)->dataMainKey(2), 5);
    EXPECT_TRUE(plot->yAxis->range().contains(89.92));  // the limit, in lbf
    plot->save(folder / "a.csv");
    EXPECT_THAT(readFile(folder / "a.csv"), mentions("Feed (in/min),", "Model: =Thrust (lbf)", "95% interval, high"));
}

TEST_F(Plots, ReadOutAndZoom) {
    draw();
    const QPointF point = plot->graph(2)->coordsToPixels(52, 160);
    QMouseEvent move(QEvent::MouseMove, point, plot->mapToGlobal(point), Qt::NoButton, {}, {});
    QApplication::sendEvent(plot, &move);
    EXPECT_THAT(QToolTip::text().toStdString(), mentions("Feed (mm/min): 50.8", "Model: 150"));

    const double whole = plot->xAxis->range().size();
    QTest::keyClick(plot, Qt::Key_Plus);
    EXPECT_LT(plot->xAxis->range().size(), whole);
    QTest::keyClick(plot, Qt::Key_Home);
    EXPECT_DOUBLE_EQ(plot->xAxis->range().size(), whole);
}

}  // namespace swarf::test
