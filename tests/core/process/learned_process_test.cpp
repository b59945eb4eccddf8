#include <cmath>
#include <stop_token>

#include "core/base/parallel.h"
#include "core/process/drill_life.h"
#include "core/process/process_cache.h"
#include "core/process/wear_study.h"
#include "tests/core/process/process_test_support.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/simulated_log.h"

namespace swarf::test {
namespace {

const ProcessNeeds kFlangeNeeds{.diameter_mm = 8, .limited = {"Thrust", "Ra"}, .wear_limits_mm = {{"VB", 0.3}}};

SimulatedShop shopNamed(const std::string& name) {
    const std::vector<SimulatedShop> shops = simulatedShops();
    return *std::ranges::find(shops, name, &SimulatedShop::name);
}

const WearStudy& steelStudy() {
    static const WearStudy kStudy =
        studyWearLog(specOf(R"({"wear_log": "sample:/steel-wear-log-simulated.csv"})"), kFlangeNeeds);
    return kStudy;
}

/// Leaves only wear to be learned, which is quick.
Table wearOnly(Table log) {
    std::erase_if(log.columns, [](const Column& column) { return column.name == "Thrust" || column.name == "Ra"; });
    return log;
}

TEST(LearnedProcess, RecoversTheProcessBehindTheSampleLog) {
    const WearStudy& study = steelStudy();
    EXPECT_TRUE(study.evidence.simulated);
    EXPECT_THAT(study.evidence.warnings, testing::IsEmpty());
    EXPECT_NEAR(*study.wear[0].speed_exponent, 2.2, 0.05);
    EXPECT_NEAR(*study.wear[0].feed_exponent, -0.2, 0.05);
    const auto truth = trueProcess(shopNamed("Steel"));
    for (const Cut cut : {Cut{1800, 290}, Cut{2100, 460}}) {
        Wear learned{}, real{};
        while (real[0] < 0.24) {
            learned = study.process->advance(learned, cut, 20);
            real = truth->advance(real, cut, 20);
            const ProcessOutputs expected = study.process->expected(learned, cut),
                                 bound = study.process->bound(learned, cut), made = truth->expected(real, cut);
            ASSERT_NEAR(learned[0], real[0], 0.008);
            ASSERT_NEAR(expected.values[kThrustOutput] / made.values[kThrustOutput], 1, 0.02);
            ASSERT_NEAR(expected.values[kRaOutput] / made.values[kRaOutput], 1, 0.06);
            ASSERT_GT(bound.wear_mm[0], real[0]);
            ASSERT_GT(bound.values[kRaOutput], made.values[kRaOutput]);
        }
    }
}

TEST(LearnedProcess, ItsTablesGiveTheCurvesThatAreShown) {
    const WearStudy& study = steelStudy();
    for (std::size_t drill = 0; drill < study.log.drills.size(); ++drill) {
        const Cut cut = study.log.drills[drill].readings[0].cut;
        const DrillSeries &wear = study.wear[0].drills[drill], &ra = study.outputs.back().drills[drill];
        const Wear at_once = study.process->advance({}, cut, 20 * wear.curve_holes.back());
        EXPECT_NEAR(at_once[0] / wear.expected.back(), 1, 0.002);
        EXPECT_NEAR(study.process->expected(at_once, cut).values[kRaOutput] / ra.expected.back(), 1, 0.003);
        EXPECT_NEAR(study.process->bound(at_once, cut).values[kRaOutput] / ra.bound.back(), 1, 0.005);
        Wear by_hole{};
        for (int hole = 0; hole < wear.curve_holes.back(); ++hole) by_hole = study.process->advance(by_hole, cut, 20);
        EXPECT_NEAR(by_hole[0], at_once[0], 1e-9);
    }
}

TEST(LearnedProcess, IsLessSureBetweenTriedSpeedsWhereRaBends) {
    const auto margin = [](double rpm) {
        const Cut cut{rpm, 0.13 * rpm};
        return steelStudy().process->bound({0.1}, cut).values[kRaOutput] /
                   steelStudy().process->expected({0.1}, cut).values[kRaOutput] -
               1;
    };
    EXPECT_GT(margin(850), 1.15 * margin(1200));
}

TEST(LearnedProcess, CarriesTheWearTypeThatRaFollowsOnlyIfRaIsLimited) {
    const ProcessSpec spec = specOfLog(simulateLog(shopNamed("RaFollowsCrater"), 1));
    EXPECT_THAT(buildProcess(spec, kFlangeNeeds).process->traits().wear_names, testing::ElementsAre("VB", "KB"));
    ProcessNeeds without_ra = kFlangeNeeds;
    without_ra.limited = {"Thrust"};
    EXPECT_THAT(buildProcess(spec, without_ra).process->traits().wear_names, testing::ElementsAre("VB"));
}

TEST(LearnedProcess, RaRemembersHowTheCraterGrew) {
    const SimulatedShop shop = shopNamed("RaFollowsCrater");
    const auto learned = buildProcess(specOfLog(simulateLog(shop, 2)), kFlangeNeeds).process, truth = trueProcess(shop);
    const Cut heavy{1000, 270}, light{2200, 200};
    const Wear worn = truth->advance({}, heavy, 1800);
    EXPECT_NEAR(learned->expected(learned->advance({}, heavy, 1800), light).values[kRaOutput] /
                    truth->expected(worn, light).values[kRaOutput],
                1, 0.05);
    EXPECT_NEAR(withUnreadWear(*learned, {worn[0], 0}, heavy)[1] / worn[1], 1, 0.05);
}

TEST(LearnedProcess, WithTheWholeScatterItsBoundCoversSingleReadings) {
    ProcessSpec spec = specOfLog(simulateLog(shopNamed("Steel"), 3));
    spec.scatter_share = 1;
    const auto learned = buildProcess(spec, kFlangeNeeds).process;
    double beyond = 0, readings = 0;
    for (std::uint64_t seed = 10; seed < 15; ++seed) {
        for (const LoggedDrill& drill : readWearLog(simulateLog(shopNamed("Steel"), seed), {}, {}).drills) {
            Wear wear{};
            for (const WearReading& reading : drill.readings) {
                wear = learned->advance(wear, reading.cut, reading.step_mm);
                beyond += reading.outputs[kRaOutput] > learned->bound(wear, reading.cut).values[kRaOutput] ? 1 : 0;
                ++readings;
            }
        }
    }
    EXPECT_NEAR(beyond / readings, 0.04, 0.03);
}

TEST(LearnedProcess, PointsOutAMistypedReadingAndIsNotMovedByIt) {
    Table log = wearOnly(simulateLog(shopNamed("Steel"), 2));
    log.columns[log.columnIndex("VB")].numbers[94] *= 10;
    const BuiltProcess built = buildProcess(specOfLog(log), {8});
    EXPECT_THAT(built.evidence.warnings, testing::Contains(mentions("VB", "row 95")));
    EXPECT_LT(built.process->traits().covered->greatestWearMm()[0], 0.4);
    EXPECT_NEAR(built.process->advance({}, {1800, 300}, 1000)[0],
                trueProcess(shopNamed("Steel"))->advance({}, {1800, 300}, 1000)[0], 0.005);
}

TEST(LearnedProcess, LearnsFromDrillsWhoseSettingChanges) {
    const auto truth = trueProcess(shopNamed("Steel"));
    std::string csv = "Drill,Hole,Depth (mm),Speed (rpm),Feed (mm/rev),VB (mm)\n";
    Random random(3);
    for (int drill = 1; drill <= 6; ++drill) {
        Wear wear{};
        for (int hole = 8; wear[0] < 0.22; hole += 8) {
            const double rpm = std::round(random.uniform(1000, 2000)), feed_mm_rev = random.uniform(0.08, 0.25);
            wear = truth->advance(wear, {rpm, rpm * feed_mm_rev}, 160);
            csv += fmt::format("{},{},20,{},{},{}\n", drill, hole, rpm, feed_mm_rev, wear[0] + 0.002 * random.normal());
        }
    }
    const auto learned = buildProcess(specOfLog(logOf(csv)), {8}).process;
    for (const Cut cut : {Cut{1100, 150}, Cut{1900, 380}})
        EXPECT_NEAR(learned->advance({}, cut, 900)[0], truth->advance({}, cut, 900)[0], 0.008);
}

TEST(LearnedProcess, MarginsCoverDrillsThatDifferFromEachOther) {
    SimulatedShop shop = shopNamed("Steel");
    std::size_t beyond = 0, drills = 0;
    for (std::uint64_t seed = 1; seed <= 30; ++seed) {
        // A drill that wears 15% faster is one that reaches each reading in 15% less depth.
        Table log = wearOnly(simulateLog(shop, seed));
        Random random(seed, 1);
        std::vector<double>& depths = log.columns[log.columnIndex("Depth")].numbers;
        for (std::size_t row = 0; row < depths.size(); row += shop.readings)
            std::fill_n(depths.begin() + row, shop.readings, 20 * std::exp(0.15 * random.normal()));
        const auto learned = buildProcess(specOfLog(log), {8}).process, truth = trueProcess(shop);
        const Cut cut{1600, 280};
        const double bound_mm = learned->bound(learned->advance({}, cut, 1500), cut).wear_mm[0];
        for (int i = 0; i < 200; ++i, ++drills)
            beyond += truth->advance({}, cut, 1500 * std::exp(0.15 * random.normal()))[0] > bound_mm ? 1 : 0;
    }
    EXPECT_THAT(static_cast<double>(beyond) / static_cast<double>(drills),
                testing::AllOf(testing::Gt(0.005), testing::Lt(0.08)));
}

TEST(LearnedProcess, OneDrillGivesAProcessAndAWarning) {
    SimulatedShop shop = shopNamed("Steel");
    shop.settings = {{1500, 0.15}};
    const BuiltProcess built = buildProcess(specOfLog(simulateLog(shop, 1)), kFlangeNeeds);
    EXPECT_THAT(built.evidence.warnings, testing::Contains(mentions("No drill could be left out")));
    EXPECT_FALSE(built.evidence.outputs[0].held_out_rmse);
    EXPECT_NEAR(built.process->advance({}, {1500, 225}, 1500)[0], trueProcess(shop)->advance({}, {1500, 225}, 1500)[0],
                0.01);
    EXPECT_FALSE(built.process->traits().covered->covers(1600, 240));
}

TEST(LearnedProcess, TakesEachOverride) {
    const std::string log = R"({"wear_log": "sample:/steel-wear-log-simulated.csv", )";
    const BuiltProcess built = buildProcess(
        specOf(log +
               R"("thrust": {"learn": "worn-drill"}, "ra": "thrust/1000 + VB", "wear_shapes": {"VB": "straight"}})"),
        kFlangeNeeds);
    EXPECT_THAT(built.evidence.outputs[1].method, mentions("Worn-drill"));
    const Cut cut{1500, 240};
    const Wear wear = built.process->advance({}, cut, 1000);
    EXPECT_NEAR(built.process->advance({}, cut, 100)[0], wear[0] / 10, 1e-8);
    const ProcessOutputs bound = built.process->bound(wear, cut);
    EXPECT_DOUBLE_EQ(bound.values[kRaOutput], bound.values[kThrustOutput] / 1000 + bound.wear_mm[0]);
    EXPECT_THAT(errorOf([&] { buildProcess(specOf(log + R"("ra": {"learn": "magic"}})"), kFlangeNeeds); }),
                mentions("process.ra.learn", "smooth"));
    EXPECT_THAT(errorOf([&] { buildProcess(specOf(log + R"("ra": {"wear": ["KB"]}})"), kFlangeNeeds); }),
                mentions("process.ra.wear", "KB"));
    EXPECT_THAT(
        errorOf([&] { buildProcess(specOf(log + R"("depth_mm": 1})"), {.diameter_mm = 8, .limited = {"Torque"}}); }),
        mentions("Torque", "columns"));
}

TEST(LearnedProcess, IsTheSameOnOneThreadAndCanBeStopped) {
    const ProcessSpec spec = specOf(R"({"wear_log": "sample:/steel-wear-log-simulated.csv"})");
    const double on_every_thread = steelStudy().process->bound({0.1}, {1500, 240}).values[kRaOutput];
    forgetProcesses();
    withThreads(1, [&] {
        EXPECT_EQ(buildProcess(spec, kFlangeNeeds).process->bound({0.1}, {1500, 240}).values[kRaOutput],
                  on_every_thread);
    });
    std::stop_source stop;
    stop.request_stop();
    EXPECT_THROW(buildProcess(spec, kFlangeNeeds, {stop.get_token(), {}}), Cancelled);
}

TEST(LearnedProcess, PredictsRaOfAMeasuredDrillThatItHasNotSeen) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const WearStudy study = studyWearLog(specOfLog(readTable(outsidePath("tables/luo-drill-wear.csv"))),
                                         {.diameter_mm = 12, .limited = {"Ra"}, .wear_limits_mm = {{"VB", 0.12}}});
    const LearnedOutput& ra = study.outputs.back();
    const auto on_all_wear = std::ranges::find_if(ra.candidates, [](const OutputCandidate& candidate) {
        return candidate.kind == "smooth" && candidate.wear_names.size() == 5;
    });
    ASSERT_NE(on_all_wear, ra.candidates.end());
    EXPECT_LE(*on_all_wear->measured_wear_rmse, 0.10);
    EXPECT_LE(*ra.evidence.held_out_rmse, 0.25);
    EXPECT_NEAR(*ra.evidence.baseline_rmse, 0.390, 0.001);
    EXPECT_EQ(ra.ranking.front().name, "KB");
    EXPECT_NEAR(ra.ranking.front().grade, 0.6937, 1e-4);
    EXPECT_EQ(ra.ranking.back().name, "C");
    EXPECT_NEAR(ra.ranking.back().grade, 0.5264, 1e-4);
}

}  // namespace
}  // namespace swarf::test
