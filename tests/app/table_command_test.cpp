#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/program.h"

namespace swarf::test {

TEST(TableCommand, GivesColumnsAndRowsAsJson) {
    const TempDir folder;
    const Json table = cliJson({"table", folder.write("a.csv", "Feed [mm/U];Coolant\n0,125;dry\nna;mist\n")});
    EXPECT_EQ(table["columns"][0]["name"], "Feed");
    EXPECT_EQ(table["columns"][0]["unit"], "mm/rev");
    EXPECT_EQ(table["rows"], Json::parse(R"([[0.125, "dry"], [null, "mist"]])"));
}

TEST(TableCommand, TheFlagThatAMessageNamesSettlesIt) {
    const TempDir folder;
    const std::string file = folder.write("a.txt", "Spindle\tb\n1,200\t5\n");
    const ProgramResult doubt = runCli({"table", file});
    EXPECT_EQ(doubt.exit_code, 1);
    EXPECT_THAT(doubt.err, mentions("a.txt", "line 2", "--decimal point"));
    EXPECT_THAT(runCli({"table", file, "--decimal", "point"}).err, mentions("--unit \"Spindle=rpm\""));
    const Json table = cliJson({"table", file, "--decimal", "point", "--unit", "Spindle=rpm", "--rename", "b=Fz (N)",
                                "--derive", "Twice={Fz} * 2"});
    EXPECT_EQ(table["rows"], Json::parse("[[1200, 5, 10]]"));
    EXPECT_EQ(table["columns"][1]["role"], "response");
    EXPECT_EQ(runCli({"table", file, "--separator", "commas"}).exit_code, 2);
    EXPECT_EQ(runCli({"table", file, "--encoding", "klingon"}).exit_code, 2);
    EXPECT_EQ(runCli({"table", file, "--derive", "c={b} *"}).exit_code, 2);
    EXPECT_EQ(runCli({"table", file, "--decimal", "point", "--derive", "c={absent}"}).exit_code, 1);
}

TEST(TableCommand, NeverWritesOverItsInput) {
    const TempDir folder;
    const std::string file = folder.write("a.csv", "Title\na;b\n1;2\n");
    EXPECT_EQ(runCli({"table", file, "--out", file}).exit_code, 1);
    EXPECT_EQ(runCli({"table", file, "--out", folder / "b.csv"}).exit_code, 0);
    EXPECT_EQ(readFile(folder / "b.csv"), "a,b\n1,2\n");
}

TEST(TrialSheetCommand, WritesASheetThatOpensAgain) {
    const TempDir folder;
    const Json made = cliJson({"trial-sheet", "L9", "--factor", "Speed (rpm)=1000,1500,2000", "--factor",
                               "Feed (mm/rev)=0,05; 0,1; 0,15", "--responses", "Ra (um)", "--out", folder / "a.xlsx"});
    EXPECT_EQ(made["rows"][5], Json::parse("[6, 1500, 0.15, null]"));
    EXPECT_EQ(cliJson({"table", folder / "a.xlsx"}), made);
    EXPECT_EQ(runCli({"trial-sheet", "L9"}).exit_code, 2);
}

}  // namespace swarf::test
