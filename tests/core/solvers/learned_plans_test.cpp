#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/base/samples.h"
#include "tests/support/errors.h"
#include "tests/support/learned_plan.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

/// How far above the true best time the plan from each seed's log is. Each must hold on the true process.
std::vector<double> sharesAboveBest(const SimulatedShop& shop, const std::vector<std::uint64_t>& seeds) {
    const double best_s = schedule(trueJob(shop)).times.totalS();
    std::vector<double> shares;
    for (const std::uint64_t seed : seeds) {
        const Plan plan = schedule(learnedJob(shop, seed));
        EXPECT_EQ(holesOverALimit(plan, *trueProcess(shop)), 0U) << shop.name << ", seed " << seed;
        shares.push_back(plan.times.totalS() / best_s - 1);
    }
    return shares;
}

class LearnedPlans : public testing::TestWithParam<std::size_t> {};

TEST_P(LearnedPlans, HoldOnTheTrueProcessAndComeNearItsBestTime) {
    EXPECT_THAT(sharesAboveBest(simulatedShops()[GetParam()], {101, 102}), testing::Each(testing::Le(0.06)));
}
INSTANTIATE_TEST_SUITE_P(Shops, LearnedPlans, testing::Range<std::size_t>(0, simulatedShops().size()));

/// The two logs above are kind to this shop. The manual states the miss on these ten, and the remedy.
TEST(LearnedPlansFromThreeSpeedsAcrossABumpInRa, HoldButCanMissSixPercentUntilAFourthSpeedIsTried) {
    SimulatedShop shop = simulatedShops().at(5);
    const std::vector<std::uint64_t> seeds{1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    const std::vector<double> shares = sharesAboveBest(shop, seeds);
    const auto worst = std::ranges::max_element(shares);
    EXPECT_THAT(*worst, testing::AllOf(testing::Gt(0.06), testing::Le(0.075)));
    for (const TriedSetting& added : settingGrid({1900}, {0.08, 0.16, 0.28})) shop.settings.push_back(added);
    EXPECT_LE(sharesAboveBest(shop, {seeds[worst - shares.begin()]}).front(), 0.06);
}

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
        EXPECT_LE(hole.bound.values[kRaOutput], 2.0);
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
