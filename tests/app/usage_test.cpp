#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace swarf::test {

TEST(Usage, HelpAndVersionSucceed) {
    EXPECT_THAT(runCli({"--help"}).out, mentions("samples"));
    EXPECT_THAT(runCli({"--version"}).out, mentions("Swarf"));
    EXPECT_EQ(runCli({"samples", "--help"}).exit_code, 0);
}

TEST(Usage, MistakesExitWithTwo) {
    EXPECT_EQ(runCli({}).exit_code, 2);
    EXPECT_EQ(runCli({"samples", "--nonsense"}).exit_code, 2);
    EXPECT_EQ(runCli({"samples", "--threads", "many"}).exit_code, 2);
    const ProgramResult misspelt = runCli({"sampels"});
    EXPECT_EQ(misspelt.exit_code, 2);
    EXPECT_THAT(misspelt.err, mentions("did you mean \"samples\""));
}

TEST(Usage, AMisspeltFlagGetsTheNearest) {
    EXPECT_THAT(runCli({"gra", "sample:/steel-turning.csv", "--traget", "Feed"}).err,
                mentions("\"--traget\"", "did you mean --target"));
    EXPECT_THAT(runCli({"help", "gra"}).out, mentions("--rho VALUE"));
}

class FlagValues : public testing::Test {
protected:
    /// Each of the `mistakes`, a flag and its value with a blank between, must give this exit code .
    static void expectExit(int code, const std::vector<std::string>& command,
                           const std::vector<std::string>& mistakes) {
        for (const std::string& mistake : mistakes) {
            const std::size_t blank = mistake.find(' ');
            std::vector<std::string> words = command;
            words.insert(words.end(), {mistake.substr(0, blank), mistake.substr(blank + 1)});
            const ProgramResult result = runCli(words);
            EXPECT_EQ(result.exit_code, code) << command[0] << " " << mistake << ": " << result.err;
            if (code == 2) {
                EXPECT_THAT(result.err, mentions(mistake.substr(0, blank)));
            }
        }
    }

    const std::string steel = "sample:/steel-turning.csv";
    TempDir folder;
};

TEST_F(FlagValues, OfTheModelCommandsAreBadUsageUnlessOnlyTheFileMakesThemWrong) {
    const std::string model = folder / "model.json";
    const std::vector<std::string> fit{"fit",      steel,  "--target", "Cutting force",
                                       "--inputs", "Feed", "--model",  "power"};
    expectExit(0, fit, {"--save " + model});
    expectExit(2, fit, {"--rows x", "--rows 0", "--rows 5-2", "--rows 1,,2", "--exclude 1.5", "--group ", "--seed -1"});
    expectExit(1, fit, {"--rows 1-99", "--group Operator"});
    expectExit(2, {"compare", steel, "--target", "Cutting force"}, {"--inputs ,"});
    expectExit(2, {"grey", steel, "--target", "Cutting force"}, {"--rows 1-", "--ahead -1", "--limit high"});
    expectExit(2, {"gra", steel, "--target", "Cutting force"}, {"--rho 0", "--rho 2"});
    expectExit(
        2, {"sweep", model, "--vary", "Feed"},
        {"--at Feed=x", "--from x", "--to 3kg", "--limit Feed", "--limit Feed<x", "--confidence 95", "--plot a.bmp"});
    expectExit(1, {"sweep", model, "--vary", "Feed"}, {"--at Speed=1", "--limit Speed<1"});
    expectExit(2, {"optimise", model}, {"--aim Feed=x"});
    expectExit(2, {"trial-sheet", "L9"}, {"--factor Speed"});
    EXPECT_EQ(runCli({"trial-sheet", "L10", "--factor", "Speed=1,2,3"}).exit_code, 2);
}

TEST_F(FlagValues, OfTheForceAndWearCommandsAreBadUsage) {
    expectExit(2, {"signal", "sample:/nine-holes-simulated.csv"},
               {"--rate 0", "--low-pass -5", "--cut 3:1", "--scale Thrust=0", "--set Speed=fast", "--min-gap -1"});
    expectExit(2, {"drill-force"}, {"--rpm 0", "--feed -1", "--plies 0/x", "--point-angle-deg 200", "--confidence 1"});
    expectExit(2, {"mill-force"}, {"--teeth 0", "--depth 0", "--plies x", "--rake 95", "--feed -3"});
    expectExit(2, {"wear", "sample:/steel-wear-log-simulated.csv"},
               {"--depth 0", "--learn ra=magic", "--shape VB=round", "--confidence 95", "--scatter-share 2"});
}

TEST_F(FlagValues, OfThePlanningCommandsAreBadUsage) {
    const std::vector<std::string> schedule{"schedule", "sample:/flange-60.json"};
    expectExit(2, schedule,
               {"--pin 2=0,60", "--pin x=700,60", "--change-before 0", "--objective cost", "--machine-rate -1",
                "--wear VB=x", "--out "});
    expectExit(1, schedule, {"--change-before 61"});
    expectExit(2, {"export", sourcePath("tests/data/formats/plan-1.json"), "--as", "fanuc", "--out", folder / "a.nc"},
               {"--peck 0", "--dwell -1", "--retract 0", "--tools 4-2", "--tools x"});
    expectExit(2, {"holes", folder.write("holes.csv", "x_mm,y_mm\n0,0\n")},
               {"--diameter -8", "--digits 24", "--digits a.b"});
}

TEST(Usage, TwoResultsCannotShareAFile) {
    const TempDir folder;
    EXPECT_EQ(runCli({"drill-force", "--save", folder / "a", "--out", folder / "./a"}).exit_code, 2);
}

TEST(Usage, AFlagThatDoesNothingIsNoted) {
    EXPECT_THAT(runCli({"mill-force", "--kind", "network"}).err, mentions("--kind has no effect without --calibrate"));
    EXPECT_THAT(runCli({"drill-force", "--resample"}).err, mentions("--resample has no effect without --recording"));
}

TEST(Usage, TheExamplesOfTheHelpRun) {
    for (const char* command : {"compare", "drill-force", "effects", "export", "gra", "grey", "mill-force", "optimise",
                                "predict", "signal", "sweep", "trial-sheet", "wear"}) {
        const std::string help = runCli({command, "--help"}).out, heading = "Example:";
        ASSERT_THAT(help, mentions(heading)) << command;
        const TempDir folder;
        const std::string script = "cd \"$1\"; PATH=\"$2:$PATH\"" + help.substr(help.find(heading) + heading.size());
        const ProgramResult result = runProgram({"sh", "-ec", script, "sh", folder.path(), buildPath("")});
        EXPECT_EQ(result.exit_code, 0) << command << ": " << result.err;
    }
}

TEST(Samples, AreCopiedOutWithoutReplacingTheUsersFiles) {
    const TempDir folder;
    folder.write("flange-60.json", "mine");
    const Json listed = cliJson({"samples", "--out", folder.path()});
    EXPECT_THAT(listed.dump(), mentions("sample:/cfrp-drilling-l18.csv", "CC BY 4.0", "Simulated"));
    EXPECT_EQ(readFile(folder / "flange-60.json"), "mine");
    EXPECT_EQ(readFile(folder / "steel-turning.csv"), readFile(sourcePath("resources/samples/steel-turning.csv")));
}

}  // namespace swarf::test
