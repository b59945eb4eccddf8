#include "core/analysis/sweep.h"

#include <algorithm>
#include <numbers>

#include "core/analysis/response_map.h"
#include "tests/core/analysis/tables.h"
#include "tests/support/errors.h"
#include "tests/support/made_trials.h"

namespace swarf::test {
namespace {

using testing::ElementsAre;

TEST(Sweep, AFamilyFollowsTheFormulaAndFlagsWhatWasNotTried) {
    const ModelSet models({planarThrust()});
    const auto curves =
        sweepResponse(models, {0, 1, models.typicalSetting(), {0, 100, 300, 500}, 0, familyValues(models, 0)});
    ASSERT_EQ(curves.size(), 5U);
    EXPECT_EQ(curves[1].family_value, 2000.0);
    EXPECT_NEAR(curves[1].predictions[2].value, 100 - 20 + 60, 1e-6);
    const auto stretches = curves[2].extrapolatedStretches();
    ASSERT_EQ(stretches.size(), 2U);
    EXPECT_EQ(stretches[0].to, 50);
    EXPECT_EQ(stretches[1].from, 400);
}

TEST(Sweep, ModelsInOtherUnitsShareOneAxis) {
    Table inch = speedAndFeedGrid({"thrust", "lbf"}, [](double speed, double feed) {
        return (100 - 0.01 * speed + 0.2 * feed) / 4.4482216152605;
    });
    inch.columns[1].unit = "in/min";
    for (double& feed : inch.columns[1].numbers) feed /= 25.4;
    std::swap(inch.columns[0], inch.columns[1]);
    const ModelSet models({planarThrust(), fitLastColumn(inch, "linear")});
    ASSERT_EQ(models.inputs().size(), 2U);
    ASSERT_EQ(models.responses().size(), 1U);
    const Prediction corner = models.predict(1, InputSetting{2000, 300});
    EXPECT_NEAR(corner.value, 140, 1e-6);
    EXPECT_FALSE(corner.extrapolated);
    EXPECT_NE(models.label(0), models.label(1));
}

TEST(Sweep, AFeedPerRevolutionIsNotTakenForAFeedPerMinute) {
    Table per_rev = speedAndFeedGrid({"Ra", "µm"}, [](double speed, double feed) { return speed + feed; });
    per_rev.columns[1].unit = "mm/rev";
    const ModelSet models({planarThrust(), fitLastColumn(per_rev, "linear")});
    EXPECT_EQ(models.inputIndex("feed (mm/rev)"), 2U);
    const auto profiles = profileModels(models, models.typicalSetting(), 3);
    EXPECT_TRUE(profiles[0].curves[2].x.empty());
    EXPECT_THAT(profiles[0].curves[1].x, ElementsAre(100, 200, 300));
    EXPECT_NEAR(profiles[0].curves[1].predictions[0].value, 90, 1e-6);
    EXPECT_NEAR(profiles[0].at_setting.value, 110, 1e-6);
}

TEST(Sweep, LevelsAreMatchedByName) {
    const ModelSet models({coatedThrust("TiN", "none"), coatedThrust("AlCrN", "TiN")});
    const ModelInput& coat = models.inputs()[1];
    ASSERT_EQ(coat.levels.size(), 3U);
    EXPECT_NEAR(models.predict(0, InputSetting{2, parseInputValue(coat, "tin")}).value, 12, 1e-6);
    EXPECT_NEAR(models.predict(1, InputSetting{2, parseInputValue(coat, "tin")}).value, 62, 1e-6);
    EXPECT_TRUE(models.predict(0, InputSetting{2, parseInputValue(coat, "AlCrN")}).extrapolated);
    EXPECT_THAT(errorOf([&] { parseInputValue(coat, "DLC"); }), mentions("never tried", "TiN"));
}

TEST(Sweep, ValuesAndLimitsAreReadWithTheirUnits) {
    const ModelSet models({planarThrust()});
    EXPECT_NEAR(parseInputValue(models.inputs()[1], "1e1 ipm"), 254, 1e-9);
    EXPECT_EQ(SettingLimit::parse(models, "thrust (N) >= 0.1kN").text(models), "Thrust at least 100 N");
    EXPECT_THAT(errorOf([&] { parseInputValue(models.inputs()[1], "0,125"); }), mentions("decimal point"));
    EXPECT_THAT(errorOf([&] { parseInputValue(models.inputs()[1], "0.1 mm/rev"); }), mentions("does not convert"));
    EXPECT_THAT(errorOf([&] { SettingLimit::parse(models, "Thrust=3"); }), mentions("not a limit"));
    EXPECT_THAT(errorOf([&] { SettingLimit::parse(models, "Trust<3"); }), mentions("did you mean \"Thrust\""));
}

TEST(Contours, ACircleIsOneClosedLine) {
    const std::vector<double> steps = evenSteps(-1, 1, 41);
    Matrix radii(41, 41);
    for (std::size_t cell = 0; cell < radii.cells().size(); ++cell)
        radii.cells()[cell] = std::hypot(steps[cell / 41], steps[cell % 41]);
    const auto lines = traceContours(steps, steps, radii, 0.62);
    ASSERT_EQ(lines.size(), 1U);
    EXPECT_EQ(lines[0].x.front(), lines[0].x.back());
    for (std::size_t i = 0; i < lines[0].x.size(); ++i)
        EXPECT_NEAR(std::hypot(lines[0].x[i], lines[0].y[i]), 0.62, 1e-3);
    EXPECT_EQ(traceContours(steps, steps, radii, 1.2).size(), 4U) << "one arc in each corner";
}

TEST(Contours, ASaddleIsCutOnTheSideOfItsCentre) {
    const Matrix saddle = Matrix::fromRows({{1, 0}, {0, 1}});
    for (const double level : {0.25, 0.75}) {
        const auto lines = traceContours({0, 1}, {0, 1}, saddle, level);
        ASSERT_EQ(lines.size(), 2U);
        for (const ContourLine& line : lines) EXPECT_NEAR(std::abs(line.x[0] - line.x[1]), 0.25, 1e-12);
    }
}

TEST(Contours, LevelsAreRound) {
    EXPECT_THAT(roundLevelsBetween(70, 143, 7), ElementsAre(80, 90, 100, 110, 120, 130, 140));
    EXPECT_THAT(roundLevelsBetween(5, 5, 7), testing::IsEmpty());
}

TEST(ResponseMap, ALimitOnAnotherResponseCarvesOutTheWindow) {
    const ModelSet models({planarThrust(), bowlRoughness()});
    const ResponseMap map = mapResponse(
        models,
        {.setting = models.typicalSetting(), .limits = {SettingLimit::parse(models, "Ra<=1.25")}, .confidence = 0.5});
    EXPECT_NEAR(map.values(0, 60), 100 - 50 + 20, 1e-6);
    // An ellipse with half axes of 1000 rpm and 50 mm/min, in a field of 4000 by 200.
    EXPECT_NEAR(map.good_share, std::numbers::pi / 16, 0.01);
    ASSERT_EQ(map.limit_borders[0].size(), 1U);
    EXPECT_NEAR(std::ranges::max(map.limit_borders[0][0].x), 3600, 5);
    EXPECT_THAT(errorOf([&] { mapResponse(models, {.y_input = 0}); }), mentions("two different"));
}

TEST(TrialNearness, IgnoresAnInputThatNeverVaried) {
    Dataset data = madeTrials(12, 3, curvedTruth, 0.1);
    for (std::size_t i = 0; i < data.rows(); ++i) data.x(i, 2) = 8;
    const ModelSet models({modelOfTrials(data, "linear")});
    const MeasuredTrial& trial = models.trials(0).front();
    EXPECT_EQ(trialNearness(models, trial, trial.setting, std::vector<std::size_t>{0}), 1);
}

}  // namespace
}  // namespace swarf::test
