#include "ui/plots/hole_map.h"

#include <QApplication>
#include <QSignalSpy>
#include <QTest>

#include "tests/support/small_plan.h"
#include "tests/ui/support/driver.h"
#include "ui/widgets/theme.h"

namespace swarf::test {
namespace {

struct HoleMapTest : testing::Test {
    HoleMapTest() {
        map.setPlan(smallPlan(), planSeries(smallPlan()));
        showPage(map);
    }

    /// A little below the centre, clear of any label.
    QColor colourOf(int index) {
        return canvas.grab().toImage().pixelColor(canvas.pixelsOf(index).toPoint() + QPoint(0, 20));
    }

    ui::HoleMap map;
    ui::HoleCanvas& canvas = *map.findChild<ui::HoleCanvas*>();
};

TEST_F(HoleMapTest, IsToScaleWithYUpwards) {
    Plan plan = smallPlan();
    plan.holes[2].position = HolePosition{10, 25};
    map.setPlan(plan, planSeries(plan));
    const QPointF along_x = canvas.pixelsOf(1) - canvas.pixelsOf(0), along_y = canvas.pixelsOf(2) - canvas.pixelsOf(1);
    EXPECT_GT(along_x.x(), 50);
    EXPECT_NEAR(along_y.y(), -2 * along_x.x(), 1e-9);
}

TEST_F(HoleMapTest, ColoursByFeedRaOrDrill) {
    EXPECT_EQ(colourOf(0), ui::markScaleColour(1));
    EXPECT_EQ(colourOf(3), ui::markScaleColour(0));
    screenshot(map, "hole-map");
    choose(map, "colour_by", "Ra");
    EXPECT_EQ(colourOf(0), ui::markScaleColour(0));
    EXPECT_EQ(colourOf(1), ui::markScaleColour(1));
    choose(map, "colour_by", "Drill");
    EXPECT_EQ(colourOf(0), colourOf(3));
    EXPECT_NE(colourOf(3), colourOf(4));
}

TEST_F(HoleMapTest, TellsOfHoveringButNotOfBeingHighlighted) {
    QSignalSpy hovered(&map, &ui::HoleMap::holeHovered);
    map.highlightHole(1);
    EXPECT_EQ(canvas.highlightedHole(), 1);
    EXPECT_TRUE(hovered.empty());

    const QPointF over = canvas.pixelsOf(4);
    QMouseEvent move(QEvent::MouseMove, over, canvas.mapToGlobal(over), Qt::NoButton, {}, {});
    QApplication::sendEvent(&canvas, &move);
    QTest::keyClick(&canvas, Qt::Key_Right);
    ASSERT_EQ(hovered.size(), 2);
    EXPECT_EQ(hovered[0][0].toInt(), 4);
    EXPECT_EQ(hovered[1][0].toInt(), 5);
    screenshot(map, "hole-map-hover");
}

TEST_F(HoleMapTest, SetsOutHolesWithoutPositionsInRows) {
    Plan plan = smallPlan();
    for (PlannedHole& hole : plan.holes) hole.position.reset();
    map.setPlan(plan, planSeries(plan));
    EXPECT_FALSE(canvas.drawing().to_scale);
    EXPECT_LT(canvas.pixelsOf(0).x(), canvas.pixelsOf(1).x());
}

}  // namespace
}  // namespace swarf::test
