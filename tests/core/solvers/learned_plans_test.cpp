#include "core/base/samples.h"
#include "tests/support/errors.h"
#include "tests/support/learned_plan.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

class LearnedPlans : public testing::TestWithParam<std::size_t> {};

TEST_P(LearnedPlans, HoldOnTheTrueProcessAndComeNearItsBestTime) {
    const SimulatedShop shop = simulatedShops()[GetParam()];
    const double best_s = schedule(trueJob(shop)).times.totalS();
    for (const std::uint64_t seed : {101, 102}) {
        const Plan plan = schedule(learnedJob(shop, seed));
        EXPECT_LE(holesOverALimit(plan, *trueProcess(shop)), plan.holes.size() / 100) << shop.name << ", seed " << seed;
        EXPECT_LE(plan.times.totalS(), 1.06 * best_s) << shop.name << ", seed " << seed;
    }
}
INSTANTIATE_TEST_SUITE_P(Shops, LearnedPlans, testing::Range<std::size_t>(0, 4));

TEST(LearnedSamplePlan, HoldsOnTheProcessThatItsLogWasSimulatedFrom) {
    const Plan plan = schedule(readJob(samplePath("flange-200-learned.json")));
    EXPECT_EQ(holesOverALimit(plan, *buildJobProcess(readJob(samplePath("flange-60.json"))).process), 0U);
    EXPECT_LE(plan.times.totalS(), 1.06 * 1349.4);
}

TEST(LearnedMeasuredPlan, IsTheSameFromTheUntidyWorkbookOnceItsQuestionsAreAnswered) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const std::filesystem::path tidy = outsidePath("../jobs/flange-24-measured.json");
    const Plan plan = schedule(readJob(tidy));
    ASSERT_EQ(plan.holes.size(), 24U);
    for (const PlannedHole& hole : plan.holes) {
        EXPECT_LE(hole.bound.ra_um, 2.0);
        EXPECT_LE(hole.bound.wear_mm[0], 0.12);
    }

    Json json = readJsonFile(tidy);
    json["process"] = {{"wear_log", outsidePath("tables/luo-drill-wear-original.xlsx").native()}};
    const auto plan_it = [&] { return schedule(jobFromJson(JsonView(json, "job.json"))); };
    const std::string question = errorOf(plan_it), lead = "\"process\": ";
    ASSERT_THAT(question, mentions("\"units\"", "\"depth_mm\": 15", lead));
    json["process"].update(Json::parse("{" + question.substr(question.rfind(lead) + lead.size()) + "}"));
    EXPECT_DOUBLE_EQ(plan_it().times.totalS(), plan.times.totalS());
}

}  // namespace
}  // namespace swarf::test
