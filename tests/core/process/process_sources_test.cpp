#include <cmath>

#include "core/base/random.h"
#include "tests/core/process/process_test_support.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

/// Thrust in lbf over inch settings, wear in µm, and two inputs that no plan sets.
TrainedModel inchThrustModel() {
    std::string csv = "Speed (sfm),Feed (ipr),VB (µm),Point angle (°),Coating,Thrust (lbf)\n";
    Random random(5);
    for (int row = 0; row < 40; ++row) {
        const double feed = random.uniform(0.002, 0.01), wear = random.uniform(0, 250),
                     angle = random.uniform(110, 140);
        csv += fmt::format("{},{},{},{},{},{}\n", random.uniform(60, 160), feed, wear, angle,
                           row % 2 == 0 ? "TiN" : "none",
                           3e4 * feed + 0.4 * wear + angle + 20 * (row % 2) + 3 * random.normal());
    }
    FitRequest request;
    request.target = "Thrust";
    request.inputs = {"Speed", "Feed", "VB", "Point angle", "Coating"};
    request.kind = "linear";
    return trainModel(logOf(csv), request);
}

TEST(ModelSource, FollowsTheCutAndTheWearInTheModelsOwnUnits) {
    const TrainedModel model = inchThrustModel();
    const TempDir folder;
    folder.write("thrust.json", formatJson(toJson(model)));
    const std::string start = R"({"wear_rate": {"VB": "1e-4"}, "thrust": {"model": "thrust.json")";
    const ProcessNeeds needs{.diameter_mm = 10, .limited = {"Thrust"}};
    EXPECT_THAT(errorOf([&] { buildProcess(specOf(start + "}}", folder.path()), needs); }),
                mentions("process.thrust", "\"inputs\"", "\"Point angle\": 1", "\"Coating\": \""));

    const BuiltProcess built =
        buildProcess(specOf(start + R"(, "inputs": {"Point angle": 118, "Coating": "TiN"}}})", folder.path()), needs);
    const Cut cut{1000, 152.4};  // 103.07 sfm and 0.006 in/rev
    const double level = model.inputs()[4].levels[0] == "TiN" ? 0 : 1;
    const Prediction prediction = model.predict(std::vector{103.07, 0.006, 100.0, 118.0, level}, 0.90);
    EXPECT_NEAR(built.process->expected({0.1}, cut).values[kThrustOutput], 4.448222 * (180 + 40 + 118), 15);
    EXPECT_NEAR(built.process->bound({0.1}, cut).values[kThrustOutput], 4.448222 * prediction.high, 0.1);
    const CoveredRegion& covered = *built.process->traits().covered;
    EXPECT_TRUE(covered.covers(cut.rpm, cut.feed_mm_min));
    EXPECT_FALSE(covered.covers(1000, 270));
    EXPECT_FALSE(covered.covers(1600, 240));
    EXPECT_NEAR(covered.greatestWearMm()[0], 0.24, 0.011);
    EXPECT_THAT(built.evidence.warnings, testing::IsEmpty());

    ProcessSpec wrong;
    replaceOutputModel(wrong, "ra", model);
    EXPECT_THAT(errorOf([&] { buildProcess(wrong, {10}); }), mentions("predicts \"Thrust\"", "µm"));
}

TEST(CompositeSource, SaysWhenItIsNotCalibrated) {
    const BuiltProcess built =
        buildProcess(specOf(R"({"composite": {"format": 1}})"), {.diameter_mm = 6, .limited = {"Thrust"}});
    EXPECT_NEAR(built.process->bound({}, {2000, 300}).values[kThrustOutput], 107.4835, 0.05);
    EXPECT_THAT(built.evidence.warnings,
                testing::UnorderedElementsAre(mentions("illustrative"), mentions("Wear is not modelled")));
    EXPECT_EQ(built.process->advance({}, {2000, 300}, 100), Wear{});
}

TEST(CompositeSource, KeepsToItsCalibrationWithAMargin) {
    ProcessSpec spec =
        specOf(R"({"wear_rate": {"VB": "1e-4"}, "composite": {"format": 1}, "thrust": {"growth_per_mm": 10}})");
    spec.composite->thrust = DrillCalibration{{2, 2}, "trials.csv", true, 12, 9, 30, 0.05, {0.05, 0.2}, {6, 6}};
    const BuiltProcess built = buildProcess(spec, {.diameter_mm = 6, .limited = {"Thrust"}});
    const double expected_n = built.process->expected({0.1}, {2000, 300}).values[kThrustOutput];
    EXPECT_NEAR(expected_n, 4 * 107.4835, 0.2);
    EXPECT_NEAR(built.process->bound({0.1}, {2000, 300}).values[kThrustOutput] / expected_n, 1.09, 0.015);
    EXPECT_TRUE(built.process->traits().covered->covers(9000, 900));
    EXPECT_FALSE(built.process->traits().covered->covers(2000, 420));
    EXPECT_TRUE(built.evidence.simulated && isSimulated(spec));
    EXPECT_THAT(built.evidence.warnings, testing::IsEmpty());

    spec.composite->thrust->held_out_rmse = 29;
    EXPECT_THAT(buildProcess(spec, {.diameter_mm = 6, .limited = {"Thrust"}}).evidence.warnings,
                testing::ElementsAre(mentions("thrust", "do not plan")));
}

TEST(ProcessSpec, IsWrittenWholeAndReadBackTheSame) {
    ProcessSpec spec = specOf(
        R"({"wear_log": {"file": "sample:/steel-wear-log-simulated.csv", "import": {}}, "columns": {"torque": "", "wear": ["VB"]},
        "units": {"feed": "mm/min"}, "depth_mm": 20, "new_drill_at": "reset", "hole_numbers": "per-drill", "wear_shapes": {"VB": "common"},
        "torque": {"kienzle": {"k11_n_mm2": 1800, "m": 0.2}, "growth_per_mm": 1}, "ra": {"learn": "gp", "wear": ["VB"]}, "composite": {"format": 1}})");
    replaceOutputModel(spec, "thrust", inchThrustModel());
    const std::string text = formatJson(toJson(spec));
    const ProcessSpec again = specOf(text);
    EXPECT_EQ(formatJson(toJson(again)), text);
    EXPECT_EQ(again.answers, spec.answers);
    EXPECT_EQ(again.wear_log->rowCount(), 160U);
    EXPECT_TRUE(isSimulated(again));
    EXPECT_EQ(describeProcess(again),
              "Wear, Ra from the wear log steel-wear-log-simulated.csv; Thrust from a trained model; Torque from "
              "Kienzle's law");
}

TEST(ProcessEvidence, ReadsBackTheSame) {
    const ProcessEvidence evidence{
        "wear log a.csv", "A. Author",  true, 42, 5, 0.9, {{"Ra", "µm", "Linear", 0.2, std::nullopt, 0.39}},
        {"a note"},       {"a warning"}};
    const Json json = toJson(evidence);
    const ProcessEvidence again = processEvidenceFromJson(JsonView(json, "plan.json"));
    EXPECT_EQ(toJson(again), json);
    EXPECT_EQ(again.outputs[0].baseline_rmse, 0.39);
    EXPECT_FALSE(again.outputs[0].measured_wear_rmse);
}

}  // namespace
}  // namespace swarf::test
