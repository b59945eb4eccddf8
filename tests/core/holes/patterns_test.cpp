#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/random.h"
#include "tests/core/holes/places.h"
#include "tests/support/errors.h"

namespace swarf::test {

TEST(Patterns, BoltCircleRunsAnticlockwiseFromItsStart) {
    EXPECT_EQ(placesOf(boltCircle({100, 4})), "50,0; 0,50; -50,0; 0,-50");
    EXPECT_EQ(placesOf(boltCircle({20, 2, {5, 5}, 90, -90}, {.depth_mm = 8})), "5,15 z8; 15,5 z8");
    EXPECT_THAT(errorOf([] { boltCircle({100, 5, {}, 0, 90}); }), mentions("do not fit"));
}

TEST(Patterns, GridZigzagsAndTurns) {
    EXPECT_EQ(placesOf(grid({2, 2, 10, 5, {1, 1}})), "1,1; 11,1; 11,6; 1,6");
    EXPECT_EQ(placesOf(grid({2, 2, 10, 5, {}, 90, false})), "0,0; 0,10; -5,0; -5,10");
    EXPECT_THAT(errorOf([] { grid({2, 2, 10, 0}); }), mentions("pitch"));
    EXPECT_THAT(errorOf([] { grid({1'000'000, 1'000'000, 1, 1}); }), mentions("from 1 to"));
}

TEST(Patterns, SurviveJson) {
    const BoltCircle circle{80, 6, {1, 2}, 15, 30};
    const HoleGrid layout{3, 4, 10, -12, {1, 2}, 30, false};
    const HoleFileOptions options{"dxf", UnitSystem::Inch, "2.5", "leading", "drill", "A", 3, true, 6.5, 2, ','};
    const Json json = {toJson(circle), toJson(layout), toJson(options)};
    const std::vector<JsonView> items = JsonView(json, "job").items();
    EXPECT_EQ(boltCircleFromJson(items[0]), circle);
    EXPECT_EQ(holeGridFromJson(items[1]), layout);
    EXPECT_EQ(holeFileOptionsFromJson(items[2]), options);
    const HoleFileOptions whole{.least_increments = false};
    const Json other_way = toJson(whole);
    EXPECT_EQ(holeFileOptionsFromJson({other_way, "job"}), whole);
    EXPECT_EQ(json[2].size() + other_way.size(), holeFileOptionKeys().size());
}

TEST(Holes, ThroughHolesAddTheDrillPoint) {
    EXPECT_NEAR(drillPointLength(10), 3.004, 5e-4);
    EXPECT_NEAR(drillPointLength(10, 90), 5, 1e-12);
    EXPECT_EQ(drillPointLength(10, 180), 0);
    EXPECT_EQ(tipDepth({.depth_mm = 12}, 10, 90), 12);
    EXPECT_NEAR(tipDepth({.depth_mm = 12, .through = true}, 10, 90), 17, 1e-12);
}

TEST(Holes, ArePickedByTheNearestSizeAlone) {
    const HolePosition at;
    const std::vector<Hole> holes{{at, 6.35}, {at, 6.3501}, {at, 6.34}, {at, 8}, {at}};
    EXPECT_EQ(describeSizes(holeSizes(holes)), "Ø6.34 mm × 1, Ø6.35 mm × 2, Ø8 mm × 1, unknown size × 1");
    EXPECT_EQ(pickByDiameter(holes, 6.35).size(), 2U);
    EXPECT_EQ(pickByDiameter(holes, 8.001).size(), 1U);
    EXPECT_TRUE(pickByDiameter(holes, 7.9).empty());
}

TEST(ShortPath, UntanglesAShuffledCircle) {
    std::vector<Hole> holes = boltCircle({200, 60});
    Random(1).shuffle(holes);
    EXPECT_NEAR(pathLength(inShortOrder(holes)), 59 * 200 * std::sin(std::numbers::pi / 60), 1e-3);
}

TEST(ShortPath, IsNearTheBestOnAShuffledGrid) {
    std::vector<Hole> holes = grid({50, 40, 10, 10});
    Random(2).shuffle(holes);
    EXPECT_LT(pathLength(inShortOrder(holes)), 1.05 * 1999 * 10);  // no step is shorter than the pitch
}

TEST(ShortPath, KeepsEveryHoleAndTheStartAndIsNeverLonger) {
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        Random random(seed);
        std::vector<Hole> holes(random.below(60));
        const std::size_t places = 2 + random.below(30);  // few, so that many coincide
        for (Hole& hole : holes)
            hole.position = {1.0 * random.below(places), 1.0 * random.below(seed % 3 == 0 ? 1 : places)};
        std::vector<std::size_t> order = shortPath(holes);
        EXPECT_LE(pathLength(inShortOrder(holes)), pathLength(holes) + 1e-9);
        ASSERT_EQ(order.size(), holes.size());
        EXPECT_TRUE(order.empty() || order.front() == 0);
        std::ranges::sort(order);
        for (std::size_t i = 0; i < order.size(); ++i) ASSERT_EQ(order[i], i);
    }
    EXPECT_THAT(errorOf([] { shortPath(std::vector<Hole>(3)); }), mentions("hole 1", "no position"));
}

}  // namespace swarf::test
