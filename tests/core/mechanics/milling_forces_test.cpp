#include "core/mechanics/milling/milling_forces.h"

#include <cmath>
#include <numbers>

#include "core/base/random.h"
#include "core/mechanics/plies.h"
#include "tests/support/errors.h"

namespace swarf::test {
namespace {

TEST(MillingForces, MatchTheWorkedValues) {
    struct Worked {
        double ply, angle, fibre, ft, fr, fx, fy, cutting, pressing;
    };
    const MillingModel model;
    for (const Worked& row : {Worked{0, 30, 30, 33.2585, 71.8424, 64.7239, 45.5881, 24.5349, 68.6795},
                              Worked{0, 90, 90, 78.8400, 77.1000, 77.1000, -78.8400, 70.5890, 68.0000},
                              Worked{45, 90, 135, 53.0000, 105.2000, 105.2000, -53.0000, 40.3366, 100.0000},
                              Worked{135, 120, 75, 70.3804, 67.7498, 23.4828, -94.8261, 63.1584, 59.6077}}) {
        const MillingCut cut{.plies_deg = {row.ply}};
        const ToothForce tooth = millingToothForce(model, cut, row.angle);
        const PlaneForce force = millingLoadAt(model, cut, row.angle).force;
        const ToothForceParts parts = splitToothForce(model.cutter, tooth);
        EXPECT_THAT((std::vector{fibreCuttingAngleDeg(row.angle, row.ply), tooth.tangential_n, tooth.radial_n,
                                 force.x_n, force.y_n, parts.cutting_n, parts.pressing_n}),
                    testing::Pointwise(testing::DoubleNear(1e-3),
                                       {row.fibre, row.ft, row.fr, row.fx, row.fy, row.cutting, row.pressing}));
    }
}

TEST(MillingForces, OfALayUpAreTheCorrectedSum) {
    const MillingModel model{.lay_up_factors = {0.92, 1.21}};
    const MillingCut cut{.plies_deg = parsePlyAngles("[0/±45/90]s")};
    EXPECT_NEAR(millingToothForce(model, cut, 60).tangential_n, 49.4052, 1e-3);
    EXPECT_NEAR(millingToothForce(model, cut, 60).radial_n, 103.6113, 1e-3);
    EXPECT_NEAR(millingLoadAt(model, cut, 60).force.x_n, 114.4326, 1e-3);
    EXPECT_NEAR(millingLoadAt(model, cut, 60).force.y_n, 9.0195, 1e-3);
    EXPECT_NEAR(millingToothForce(model, {.plies_deg = {0, 180}}, 90).tangential_n, 78.84, 1e-9);  // one direction
}

TEST(MillingForces, HaveTheWorkedMeans) {
    const MillingRevolution revolution = predictMilling({}, {});
    EXPECT_NEAR(revolution.mean.x_n, 53.6798, 1e-3);
    EXPECT_NEAR(revolution.mean.y_n, -44.4532, 1e-3);
    EXPECT_NEAR(revolution.mean_torque_nm * 1000, 139.4255, 1e-3);
    for (const int teeth : {1, 2, 3, 7}) {
        const MillingModel constant{.cutter = {.teeth = teeth}, .series = {{{800}, {300}, {20}, {30}}}};
        const PlaneForce mean = predictMilling(constant, {}, 5040).mean;
        EXPECT_NEAR(mean.x_n, teeth * 2 * (300 * 0.1 / 4 + 30 / std::numbers::pi), 1e-3);
        EXPECT_NEAR(mean.y_n, -teeth * 2 * (800 * 0.1 / 4 + 20 / std::numbers::pi), 1e-3);
    }
}

TEST(MillingForces, OfUpAndDownMillingAddUpToTheSlot) {
    const PlaneForce up = predictMilling({}, {.width_mm = 1.5}).mean;
    const PlaneForce down = predictMilling({}, {.width_mm = 4.5, .direction = MillingDirection::Down}).mean;
    EXPECT_NEAR(millingArc({}, {.width_mm = 1.5}).exit_deg, 60, 1e-9);
    EXPECT_NEAR(up.x_n + down.x_n, 53.6798, 1e-3);
    EXPECT_NEAR(up.y_n + down.y_n, -44.4532, 1e-3);
}

TEST(MillingForces, SplitIntoTheWorkedCoefficientsAndBack) {
    const ToothForceParts parts = splitToothForce({}, {40, 70});
    const MillingCoefficients k = coefficientsOfForce({}, {40, 70}, 2, 0.05);
    EXPECT_THAT((std::vector{parts.cutting_n, parts.pressing_n, k.kst_n_mm2, k.ksr_n_mm2, k.kbt_n_mm, k.kbr_n_mm}),
                testing::Pointwise(testing::DoubleNear(1e-3), {31.6957, 65.9139, 314.3119, 40.8605, 4.2844, 32.9570}));
    Random random(3);
    for (int trial = 0; trial < 100; ++trial) {
        const MillingCutter cutter{.rake_deg = random.uniform(-20, 30), .friction = random.uniform(0, 0.4)};
        const ToothForce force{random.uniform(-50, 200), random.uniform(-50, 200)};
        const double angle = random.uniform(0, 360);
        const ToothForce back =
            toothForce(planeForce(coefficientsOfForce(cutter, force, 3, 0.02).force(3, 0.02), angle), angle);
        EXPECT_NEAR(back.tangential_n, force.tangential_n, 1e-9);
        EXPECT_NEAR(back.radial_n, force.radial_n, 1e-9);
    }
}

TEST(MillingForces, PressHardestNearAFibreAngleOf150) {
    for (const double ply : {0.0, 45.0, -270.0}) {
        const MillingRevolution revolution = predictMilling({}, {.plies_deg = {ply}});
        ASSERT_EQ(revolution.burr_arcs.size(), 1U);
        const MillingArc arc = revolution.burr_arcs[0];
        EXPECT_NEAR(fibreCuttingAngleDeg((arc.entry_deg + arc.exit_deg) / 2, ply), 150.5, 0.5);
        int radial_greater = 0;
        for (std::size_t i = 0; i < 360; ++i)
            radial_greater += revolution.radial_n[i] > revolution.tangential_n[i] ? 1 : 0;
        EXPECT_GE(radial_greater, 0.8 * 360);
    }
    EXPECT_THAT(predictMilling({}, {.plies_deg = {}}).burr_arcs, testing::IsEmpty());
}

TEST(MillingForces, RefuseImpossibleGeometry) {
    const auto error = [](const MillingCutter& cutter, const MillingCut& cut) {
        return errorOf([&] { predictMilling({.cutter = cutter}, cut); });
    };
    EXPECT_THAT(error({}, {.width_mm = 7}), mentions("width of cut", "7 mm", "6 mm"));
    EXPECT_THAT(error({.diameter_mm = 0}, {}), mentions("diameter"));
    EXPECT_THAT(error({.teeth = 0}, {}), mentions("tooth count"));
    EXPECT_THAT(error({.friction = -0.1}, {}), mentions("friction"));
    EXPECT_THAT(error({.rake_deg = -75}, {}), mentions("rake angle", "cannot be told apart"));
    EXPECT_THAT(error({}, {.rpm = 0}), mentions("speed"));
    EXPECT_THAT(error({}, {.feed_mm_tooth = std::nan("")}), mentions("feed"));
    EXPECT_THAT(error({}, {.depth_mm = -1}), mentions("depth"));
    EXPECT_THAT(describeMillingModel({}), mentions("Uncalibrated"));
}

}  // namespace
}  // namespace swarf::test
