#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace swarf::test {
namespace {

TEST(DrillForceGuards, APoorCalibrationSaysSoWhenItIsOpenedAgain) {
    const TempDir folder;
    cliJson({"drill-force", "--calibrate", "sample:/cfrp-drilling-l18.csv", "--save", folder / "c.json"});
    EXPECT_THAT(cliJson({"drill-force", "--model", folder / "c.json"})["cautions"].dump(), mentions("do not plan"));
}

TEST(DrillForceGuards, MoreUncutThanThePlateIsRefused) {
    EXPECT_THAT(runCli({"drill-force", "--uncut-mm", "10"}).err, mentions("10 mm", "more than the plate's 6 mm"));
}

TEST(DrillForceCommand, GivesTheWorkedValuesAndSaysThatTheyAreUncalibrated) {
    const Json result = cliJson({"drill-force", "--rpm", "1000", "--feed", "150", "--uncut-mm", "0.125"});
    EXPECT_NEAR(result["thrust_n"].get<double>(), 107.4835, 0.01);
    EXPECT_NEAR(result["torque_nm"].get<double>(), 0.0974752, 1e-5);
    EXPECT_NEAR(result["parts"]["chisel"]["thrust_n"].get<double>(), 69.3312, 0.01);
    EXPECT_NEAR(result["delamination"]["critical_thrust_n"].get<double>(), 28.12, 0.005);
    EXPECT_EQ(result["delamination"]["safe"], false);
    EXPECT_THAT(runCli({"drill-force"}).out, mentions("uncalibrated"));
}

TEST(DrillForceCommand, ASavedCalibrationPredictsTheSameAndPlansAJob) {
    const TempDir folder;
    const Json fitted =
        cliJson({"drill-force", "--calibrate", "sample:/cfrp-drilling-l18.csv", "--save", folder / "cfrp.json"});
    EXPECT_EQ(fitted["calibration"]["thrust"]["rows"].size(), 18);
    EXPECT_EQ(cliJson({"drill-force", "--model", folder / "cfrp.json"})["thrust_n"], fitted["thrust_n"]);
    EXPECT_EQ(cliJson({"drill-force", "--model", folder / "cfrp.json", "--friction", "0.3"})["thrust_calibrated"],
              false);

    const auto job = folder.write("job.json", R"({"format": 1, "holes": [{"count": 10, "depth_mm": 6}],
        "drill": {"diameter_mm": 6, "change_s": 30}, "rpm": [3000, 5000], "feed_mm_min": [50, 400],
        "process": {"composite": "cfrp.json"},
        "limits": {"delamination": {"uncut_mm": 0.32, "toughness_n_mm": 0.2, "modulus_mpa": 70000, "poisson": 0.3}}})");
    const Json hole = cliJson({"schedule", job})["holes"][0];
    const Json limit = cliJson({"drill-force", "--model", folder / "cfrp.json", "--uncut-mm", "0.32"})["delamination"];
    EXPECT_NEAR(
        hole["feed_mm_min"].get<double>() / hole["rpm"].get<double>() / limit["greatest_feed_mm_rev"].get<double>(),
        0.995, 0.005);
}

TEST(DrillForceCommand, WritesACurveAndComparesWithARecording) {
    const TempDir folder;
    const Json result = cliJson({"drill-force", "--curve", "revolution", "--out", folder / "turn.csv", "--recording",
                                 "sample:/nine-holes-simulated.csv", "--hole", "2"});
    EXPECT_THAT(readFile(folder / "turn.csv"), mentions("Lip angle", "Thrust: chisel edge (N)", "\n360,"));
    EXPECT_EQ(result["recording"]["simulated"], true);
}

TEST(DrillForceCommand, TakesTheFlagsThatARecordingsErrorSuggests) {
    const TempDir folder;
    std::string text = readFile("sample:/nine-holes-simulated.csv");
    const std::size_t line = text.find('\n', text.size() / 2);
    const std::string gappy = folder.write("gap.csv", text.erase(line, text.find('\n', line + 1) - line));
    EXPECT_THAT(runCli({"drill-force", "--recording", gappy}).err, mentions("--resample"));
    EXPECT_EQ(cliJson({"drill-force", "--recording", gappy, "--resample", "--hole", "9"})["recording"]["hole"], 9);
}

TEST(DrillForceCommand, NamesImpossibleInput) {
    const ProgramResult thick_web = runCli({"drill-force", "--web-mm", "5.5"});
    EXPECT_EQ(thick_web.exit_code, 1);
    EXPECT_THAT(thick_web.err, mentions("no lips"));
    EXPECT_THAT(runCli({"drill-force", "--plies", "0/x"}).err, mentions("\"x\""));
    EXPECT_EQ(runCli({"drill-force", "--curve", "feed"}).exit_code, 2);
}

}  // namespace
}  // namespace swarf::test
