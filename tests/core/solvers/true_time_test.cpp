#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <cmath>

#include "core/job/what_if.h"
#include "core/solvers/edited_plan.h"
#include "core/solvers/scheduler.h"
#include "tests/core/solvers/replay.h"

namespace swarf::test {
namespace {

/// The sample flange, with nothing between its holes but the machine's moves at 100 mm/s.
Job flangeOnMachine(const std::string& machine_keys, const std::string& patch = "") {
    return sampleJob("flange-60", R"({"idle_s_per_hole": null, )" + patch +
                                      R"("machine": {"rapid_mm_min": 6000, "overhead_s_per_hole": 0, )" + machine_keys +
                                      "}}");
}

std::size_t speedChanges(const Plan& plan) {
    std::size_t changes = 0;
    for (std::size_t i = 1; i < plan.holes.size(); ++i) {
        changes += plan.holes[i].new_drill || plan.holes[i].cut.rpm != plan.holes[i - 1].cut.rpm ? 1 : 0;
    }
    return changes;
}

TEST(TrueTime, EverySolverWeighsTheAirThatItFeedsThrough) {
    // A drill lasts L mm at feed f = 100 sqrt(2000 / L). With as much air as metal, m drills take
    // 1440 sqrt(0.6 / m) + 30 (m - 1), which among equal lives is least at m = 6; without the air it is at m = 4.
    const Job job = flangeOnMachine(R"("retract_mm": 20, "safe_mm": 20)",
                                    R"j("limits": {"ra_um": null, "thrust_n": null}, "drill": {"change_s": 30},
                                    "process": {"wear_rate": {"VB": "1.5e-4 * (feed/100)^2"}}, )j");
    const double six_drills_s = 1440 * std::sqrt(0.1) + 150 + 59 * 0.4;
    for (const std::string solver : {"exact", "pso-sapm"}) {
        const Plan plan = schedule(job, {solver});
        EXPECT_GE(plan.times.changes, 5) << solver;
        EXPECT_NEAR(plan.times.totalS(), six_drills_s, 0.005 * six_drills_s) << solver;
        EXPECT_NEAR(plan.times.idle_s, plan.times.cutting_s + 59 * 0.4, 1e-6) << solver;
        EXPECT_EQ(plan.single_setting.value().times.changes, 5);
        EXPECT_LT(plan.gap.value(), 0.005);
    }
}

TEST(TrueTime, PecksAreTimedEvenWithNoPositionsOrMachine) {
    const std::string one_hole = R"({"idle_s_per_hole": null, "holes": [{"count": 1, "depth_mm": 10}])";
    EXPECT_EQ(schedule(sampleJob("flange-60", one_hole + "}"), {"exact"}).times.idle_s, 0);
    // From R2 it stops at Z-3 and Z-8.
    const Plan plan = schedule(sampleJob("flange-60", one_hole + R"(, "drill": {"peck_mm": 5}})"), {"exact"});
    EXPECT_NEAR(plan.times.idle_s, 60 * 2.508 / plan.holes[0].cut.feed_mm_min + 0.006 * 29.492 + 0.5, 1e-9);
}

TEST(TrueTime, TheJobsIdleTimeStandsForEverything) {
    const Plan plan =
        schedule(sampleJob("flange-60", R"({"drill": {"peck_mm": 2}, "machine": {"spindle_dwell_s": 3}})"), {"exact"});
    EXPECT_EQ(plan.times.idle_s, 60 * 1.5);
    EXPECT_NEAR(plan.times.totalS(), 320.6, 0.2);
    EXPECT_TRUE(plan.gap);
}

TEST(TrueTime, ADwellMakesChangesOfSpeedRare) {
    const Plan free = schedule(flangeOnMachine(R"("spindle_dwell_s": 0)"));
    ASSERT_GT(speedChanges(free), 20);
    for (const std::string solver : {"auto", "exact", "pso-sapm"}) {
        const Plan plan = schedule(flangeOnMachine(R"("spindle_dwell_s": 2)"), {solver});
        EXPECT_TRUE(holdsOn(plan, trueSteel()));
        EXPECT_LE(speedChanges(plan), 5) << solver;
        EXPECT_LT(plan.times.totalS(), free.times.totalS() + 2 * 20) << solver;
        EXPECT_FALSE(plan.gap);
        // A tenth of the feeding is air. Between two holes the drill rises 30 mm and comes down 8.
        EXPECT_NEAR(plan.times.idle_s,
                    plan.times.cutting_s / 10 + 59 * 0.38 + 0.8 * plan.times.changes + 2.0 * speedChanges(plan), 1e-6);
    }
}

TEST(TrueTime, APinAndAnEditCountTheAirAndTheDwells) {
    const Job job = flangeOnMachine(R"("spindle_dwell_s": 2)", R"("holes": [{"count": 3, "depth_mm": 20}],
        "feed_mm_min": [40, 120], "pins": [{"hole": 1, "rpm": 1000, "feed_mm_min": 120},
        {"hole": 2, "rpm": 1000, "feed_mm_min": 120}, {"hole": 3, "rpm": 1000, "feed_mm_min": 120}], )");
    const BuiltProcess built = buildJobProcess(job);
    const Plan plan = schedule(job, built, {"exact"});
    EXPECT_NEAR(plan.times.totalS(), 3 * 11 + 2 * 0.38, 1e-9);
    EXPECT_NEAR(checkPin(plan, *built.process, 2, {900, 60}).added_s, 11 + 2 * 2, 1e-9);

    Json saved = toJson(plan);
    saved["holes"][1].update({{"rpm", 900}, {"feed_mm_min", 60}});
    EXPECT_NEAR(planFromJson({saved, "edited"}).times.totalS(), 4 * 11 + 2 * 0.38 + 2 * 2, 1e-9);
}

}  // namespace
}  // namespace swarf::test
