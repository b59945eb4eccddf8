#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace swarf::test {
namespace {

constexpr const char* kSampleRecording = "sample:/nine-holes-simulated.csv";

TEST(SignalCommand, GivesThePromisedKeys) {
    const Json json = cliJson({"signal", kSampleRecording, "--holes"});
    EXPECT_EQ(json["rate_hz"], 200);
    EXPECT_EQ(json["samples"], 3313);
    EXPECT_EQ(json["simulated"], true);
    EXPECT_EQ(json["channels"][0]["name"], "Thrust");
    EXPECT_EQ(json["channels"][0]["unit"], "N");
    EXPECT_TRUE(json["channels"][0]["mean"].is_number());
    ASSERT_EQ(json["holes"].size(), 9U);
    const Json& first = json["holes"][0];
    EXPECT_NEAR(first["start_s"], 0.8, 0.03);
    EXPECT_NEAR(first["end_s"], 3.04, 0.03);
    EXPECT_NEAR(first["thrust_n"], 625.8, 3);
    EXPECT_NEAR(first["peak_thrust_n"], 650, 15);
    EXPECT_NEAR(first["torque_nm"], 1.774, 0.02);
}

TEST(SignalCommand, AFlagAboutTheCutsAsksForThem) {
    EXPECT_NEAR(cliJson({"signal", kSampleRecording, "--cut", "1.5:2.5", "--keep-drift"})["holes"].at(0)["start_s"],
                1.5, 1e-9);
    EXPECT_THAT(runCli({"signal", kSampleRecording, "--set", "Diameter (mm)=8"}).out, mentions("Diameter (mm)"));
    EXPECT_THAT(runCli({"signal", kSampleRecording}).out, mentions("9 cuts", "--holes"));
}

TEST(SignalCommand, TakesATorqueInKilonewtonMetres) {
    const Json hole = cliJson({"signal", kSampleRecording, "--holes", "--scale", "Torque=0.001 kNm"})["holes"][0];
    EXPECT_NEAR(hole["torque_nm"], 1.774, 0.02);
}

TEST(SignalCommand, TurnsAFolderIntoATableThatFits) {
    const TempDir folder, results;
    folder.write("a.csv", readFile(kSampleRecording));
    ASSERT_EQ(runCli({"signal", folder.path(), "--out", results / "trials.csv", "--set", "Diameter (mm)=8"}).exit_code,
              0);
    EXPECT_THAT(readFile(results / "trials.csv"),
                mentions("File,Cut,Speed (rpm),Feed (mm/rev),Diameter (mm),Thrust (N)", "a.csv,9,3000,0.2,8,"));
    EXPECT_EQ(cliJson({"signal", folder.path()})["rows"].size(), 9U);
    EXPECT_THAT(runCli({"signal", folder.path(), "--out", folder / "a.csv"}).err, mentions("also the input"));
}

TEST(SignalCommand, ScalesVoltsAndTakesTheUsersMarks) {
    const TempDir folder;
    std::string text = "Time (s),Ch1 (V)\n";
    for (int i = 0; i < 500; ++i) text += fmt::format("{},1.5\n", i / 100.0);
    const std::string file = folder.write("flat.csv", text);
    const ProgramResult none = runCli({"signal", file, "--holes"});
    EXPECT_EQ(none.exit_code, 1);
    EXPECT_THAT(none.err, mentions("flat.csv", "no hole or cut"));
    EXPECT_TRUE(cliJson({"signal", file, "--holes", "--cut", "0:4.99"})["holes"][0]["thrust_n"].is_null());
    EXPECT_EQ(cliJson({"signal", file, "--holes", "--cut", "1:2", "--keep-drift", "--scale",
                       "Ch1=-200 N"})["holes"][0]["thrust_n"],
              300);
    EXPECT_EQ(runCli({"signal", file, "--cut", "1"}).exit_code, 2);
}

TEST(MillForceCommand, SaysThatItIsUncalibratedAndRefusesAnImpossibleCut) {
    const Json json = cliJson({"mill-force", "--feed", "800"});
    EXPECT_EQ(json["calibrated"], false);
    EXPECT_NEAR(json["mean_fx_n"], 53.6798, 1e-3);
    EXPECT_THAT(runCli({"mill-force"}).out, mentions("Uncalibrated", "Burrs"));
    const ProgramResult wide = runCli({"mill-force", "--width", "9"});
    EXPECT_EQ(wide.exit_code, 1);
    EXPECT_THAT(wide.err, mentions("width of cut"));
}

TEST(MillForceCommand, SavesACalibrationAndPredictsFromIt) {
    const TempDir folder;
    const Json fitted = cliJson({"mill-force", "--simulated", "--kind", "fourier", "--save", folder / "m.json",
                                 "--readings", folder / "k.csv"});
    EXPECT_EQ(fitted["cuts"].size(), 14U);
    EXPECT_THAT(readFile(folder / "k.csv"), mentions("Fibre cutting angle", "KBr (N/mm)"));
    const Json predicted =
        cliJson({"mill-force", "--model", folder / "m.json", "--depth", "2", "--out", folder / "forces.csv"});
    EXPECT_EQ(predicted["simulated"], true);
    EXPECT_NEAR(predicted["mean_fy_n"], -44.4532, 0.4);
    EXPECT_THAT(readFile(folder / "forces.csv"), mentions("Pressing force (N)"));
}

}  // namespace
}  // namespace swarf::test
