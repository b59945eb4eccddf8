#include <gmock/gmock.h>

#include "core/solvers/scheduler.h"
#include "tests/core/solvers/replay.h"
#include "tests/support/errors.h"

namespace swarf::test {
namespace {

using testing::Contains;

/// Sixty holes of 20 mm, with no limit of any kind.
Job unlimitedJob(const std::string& rates, double diameter_mm = 8) {
    Job job = sampleJob("flange-60",
                        R"({"limits": null, "process": {"thrust": null, "ra": null, "wear_rate": {)" + rates + "}}}");
    job.drill.diameter_mm = diameter_mm;
    return job;
}

TEST(DefaultWear, HoldsFlankWearAndSaysSo) {
    // A hole adds 0.07 mm, so a drill makes 8 holes under 0.6 mm, and 5 under a fifth of Ø2.
    for (const std::string solver : {"auto", "exact", "pso-sapm"}) {
        const Plan plan = schedule(unlimitedJob(R"("VB": "0.0035")"), {solver});
        EXPECT_EQ(plan.limits.wear_mm, (WearByName{{"VB", 0.6}}));
        EXPECT_EQ(plan.times.changes, 7) << solver;
        EXPECT_EQ(plan.single_setting.value().times.changes, 7);
        EXPECT_THAT(plan.notes.front(), mentions("no wear limit", "VB 0.6 mm", "limits.wear_mm"));
    }
    const Plan small = schedule(unlimitedJob(R"("VB": "0.0035")", 2), {"exact"});
    EXPECT_EQ(small.limits.wear_mm, (WearByName{{"VB", 0.4}}));
    EXPECT_EQ(small.times.changes, 11);
}

TEST(DefaultWear, FindsTheFlankByItsNameAndHoldsOtherTypesToHalfTheDiameter) {
    const auto limits = [](const std::string& rates) { return schedule(unlimitedJob(rates)).limits.wear_mm; };
    EXPECT_EQ(limits(R"("VB": null, "Flank": "1e-5")"), (WearByName{{"Flank", 0.6}}));
    EXPECT_EQ(limits(R"j("VB": null, "KB": "1e-5", "VBmax": "1e-5 * (1 + KB)")j"),
              (WearByName{{"KB", 4}, {"VBmax", 0.6}}));
    EXPECT_THAT(schedule(unlimitedJob(R"("KB": "1e-5")")).notes, Contains(mentions("Nothing holds the KB wear")));
}

TEST(DefaultWear, IsSilentWhereItIsNotReachedAndYieldsToTheJobsOwn) {
    const Plan plan = schedule(unlimitedJob(R"("VB": "1e-4")"));
    EXPECT_NEAR(plan.times.totalS(), 60 * (2.4 + 1.5), 1e-9);
    EXPECT_EQ(plan.limits.wear_mm, (WearByName{{"VB", 0.6}}));
    EXPECT_THAT(plan.notes, testing::Not(Contains(mentions("default"))));

    Job job = unlimitedJob(R"("VB": "0.0035")");
    job.limits.wear_mm["VB"] = 5;
    EXPECT_EQ(schedule(job, {"exact"}).times.changes, 0);
}

TEST(DefaultWear, IsNamedWhereNoHoleCanMeetIt) {
    EXPECT_THAT(errorOf([] { schedule(unlimitedJob(R"("VB": "0.05")")); }),
                mentions("limits.wear_mm.VB", "default of 0.6 mm"));
}

/// Its trials ran to 2 mm of wear.
class FarWornProcess final : public Process {
public:
    FarWornProcess() : Process({.wear_names = {"VB"}, .covered = CoveredRegion::within({.greatest_wear_mm = {2}})}) {}

    Wear advance(const Wear& wear, Cut /*cut*/, double depth_mm) const override {
        return {wear[0] + 0.0035 * depth_mm};
    }
    ProcessOutputs predict(const Wear& wear, Cut /*cut*/, Estimate /*estimate*/,
                           ResponseSet /*wanted*/) const override {
        return {wear};
    }
};

TEST(DefaultWear, HoldsTrialsThatRanFurther) {
    const BuiltProcess built{std::make_shared<FarWornProcess>(), {}};
    EXPECT_EQ(schedule(sampleJob("flange-60", R"({"limits": null})"), built, {"exact"}).times.changes, 7);
}

}  // namespace
}  // namespace swarf::test
