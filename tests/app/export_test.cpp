#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace swarf::test {
namespace {

struct ExportCommand : testing::Test {
    /// Plans twelve holes of the sample flange.
    void planHoles(std::string_view holes) {
        Json job = readJsonFile("sample:/flange-60.json");
        job["holes"] = parseJson(holes, "holes");
        planned = cliJson({"schedule", folder.write("job.json", formatJson(job)), "--solver", "exact", "--out",
                           folder / "plan.json"});
    }
    void planCircle() { planHoles(R"([{"bolt_circle": {"diameter_mm": 254, "count": 12}, "depth_mm": 20}])"); }

    ProgramResult run(const std::string& form, std::vector<std::string> more = {}) const {
        more.insert(more.begin(), {"export", folder / "plan.json", "--as", form, "--out", folder / "out"});
        return runCli(more);
    }
    std::string exported(const std::string& form, const std::vector<std::string>& more = {}) const {
        const ProgramResult result = run(form, more);
        EXPECT_EQ(result.exit_code, 0) << result.err;
        return readFile(folder / "out");
    }

    TempDir folder;
    Json planned;
};

TEST_F(ExportCommand, WritesEachControlsOwnCycle) {
    planCircle();
    const std::string speed = fmt::format("S{}", planned["holes"][0]["rpm"].get<double>());
    for (const auto& [control, word] : {std::pair{"linuxcnc", "G81"},
                                        {"fanuc", "O1000"},
                                        {"haas", "G81"},
                                        {"grbl", "G1 "},
                                        {"siemens", "CYCLE81("},
                                        {"heidenhain", "CYCL DEF 200"}}) {
        EXPECT_THAT(exported(control), mentions(word, speed)) << control;
    }
    EXPECT_THAT(exported("fanuc", {"--units", "inch", "--peck", "4"}), mentions("G20", "G83", "X5."));
}

TEST_F(ExportCommand, PecksAsTheJobDoesAndGivesTheProgramsTime) {
    planned = cliJson({"schedule", sourcePath("tests/data/formats/job-2.json"), "--out", folder / "plan.json"});
    EXPECT_THAT(exported("haas"), mentions("G83", "Q5."));
    EXPECT_THAT(exported("haas", {"--cycle", "chip-break"}), mentions("G73", "Q5."));
    EXPECT_THAT(exported("haas", {"--peck", "4"}), mentions("G83", "Q4."));
    // At F500 two holes of 30 mm and their air take 7.68 s; 88 mm of rapids 0.528 s; the overhead 1 s.
    for (const char* form : {"haas", "xlsx"}) {
        const ProgramResult plain = run(form, {"--control", "haas", "--cycle", "plain", "--json"});
        EXPECT_NEAR(parseJson(plain.out, "result")["total_s"].get<double>(), 9.208, 1e-9) << form;
    }
    EXPECT_THAT(run("haas", {"--cycle", "plain"}).err, mentions("the program takes 9.2 s, where the plan says"));
    EXPECT_EQ(parseJson(run("csv", {"--json"}).out, "result")["total_s"], planned["total_s"]);
}

TEST_F(ExportCommand, ListsTheFileOfEachDrill) {
    planHoles(R"([{"bolt_circle": {"diameter_mm": 900, "count": 200}, "depth_mm": 20}])");
    const int drills = planned["changes"].get<int>() + 1;
    ASSERT_GT(drills, 1);
    const auto files_for = [&](const char* control) {
        return cliJson({"export", folder / "plan.json", "--as", control, "--out", folder / "a.nc"})["files"];
    };
    EXPECT_EQ(files_for("fanuc"), Json::array());
    const Json files = files_for("grbl");
    ASSERT_EQ(files.size(), drills);
    EXPECT_EQ(files.back(), (folder / fmt::format("a-{0}-of-{0}.nc", drills)).string());
    EXPECT_THAT(readFile(files.back().get<std::string>()), mentions("TO 200)", "M30"));
}

TEST_F(ExportCommand, UsesAProfilesBlocksOnlyForItsOwnControlAndUnit) {
    planCircle();
    const std::string mill = folder.write("mill.json", R"({"control": "haas", "home_block": "G53 G0 Z-5."})");
    EXPECT_THAT(exported("haas", {"--machine", mill, "--coolant", "through"}), mentions("G53 G0 Z-5.", "M88"));
    EXPECT_THAT(run("fanuc", {"--machine", mill}).err, mentions("home_block", "written for haas"));
    EXPECT_THAT(run("haas", {"--machine", mill, "--units", "inch"}).err, mentions("home_block", "lengths in mm"));
    EXPECT_THAT(exported("csv", {"--machine", mill, "--units", "inch"}), mentions("in/min"));
}

TEST_F(ExportCommand, WritesATableAndSetupSheetsWithNoDisplay) {
    planCircle();
    EXPECT_THAT(exported("csv"), mentions("Feed (mm/min)", "\n1,127,0,20,"));
    EXPECT_THAT(exported("csv", {"--units", "inch"}), mentions("Feed (in/min)", "\n1,5,0,"));
    EXPECT_THAT(exported("xlsx"), testing::StartsWith("PK"));
    exported("pdf", {"--control", "haas", "--tools", "4"});
    EXPECT_THAT(runProgram({"pdftotext", folder / "out", "-"}).out, mentions("Haas", "Start with drill 1 (T4)"));
}

TEST_F(ExportCommand, HolesWithoutPositionsGiveASheetButNoProgram) {
    planHoles(R"([{"count": 12, "depth_mm": 20}])");
    const ProgramResult program = run("linuxcnc");
    EXPECT_EQ(program.exit_code, 1);
    EXPECT_THAT(program.err, mentions("position"));
    EXPECT_FALSE(std::filesystem::exists(folder / "out"));
    EXPECT_THAT(exported("pdf"), testing::StartsWith("%PDF"));
}

TEST_F(ExportCommand, NeverPassesOnAnEditUnchecked) {
    planCircle();
    planned["holes"][11]["rpm"] = 700;
    folder.write("plan.json", planned.dump());
    const ProgramResult rough = run("fanuc");
    EXPECT_EQ(rough.exit_code, 1);
    EXPECT_THAT(rough.err, mentions("edited by hand", "hole 12", "over the limit"));
    EXPECT_FALSE(std::filesystem::exists(folder / "out"));

    planned["holes"][11]["feed_mm_min"] = 50;
    folder.write("plan.json", planned.dump());
    EXPECT_THAT(run("fanuc").err, mentions("edited by hand", "worked out again"));
    EXPECT_THAT(readFile(folder / "out"), mentions("S700", "F50."));
}

TEST_F(ExportCommand, RefusesBadUsageAndNeverReplacesThePlan) {
    planCircle();
    EXPECT_EQ(run("docx").exit_code, 2);
    EXPECT_EQ(run("pdf", {"--tools", "4"}).exit_code, 2);
    EXPECT_EQ(runCli({"export", folder / "plan.json", "--as", "csv", "--out", folder / "plan.json"}).exit_code, 1);
    EXPECT_EQ(runCli({"export", folder / "job.json", "--as", "csv", "--out", folder / "out"}).exit_code, 1);
    EXPECT_EQ(run("csv").exit_code, 0);
}

}  // namespace
}  // namespace swarf::test
