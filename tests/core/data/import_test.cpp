#include "core/data/import.h"

#include <nlohmann/json.hpp>

#include "core/base/samples.h"
#include "core/data/import_preview.h"
#include "core/data/table_limits.h"
#include "core/data/table_writer.h"
#include "tests/core/data/table_text.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {

TEST(Import, TheDecimalOptionSettlesADoubt) {
    const std::string text = "Speed\tFz\n1,200\t5\n";
    EXPECT_EQ(outline(tableOf(text, {.decimal_mark = '.'})), "Speed|Fz; 1200|5");
    EXPECT_EQ(outline(tableOf(text, {.decimal_mark = ','})), "Speed|Fz; 1.2|5");
    EXPECT_EQ(outline(tableOf("a;b\n0,5;1\n2;3\n3;4\n", {.decimal_mark = '.'})), "a|b; '0,5'|1; 2|3; 3|4");
}

TEST(Import, LinesCanBeChosen) {
    const std::string text = "a,b\n1,2\n3,4\n5,6\nTotal,12\n\nSpeed,Feed\n7,8\n9,10\n";
    EXPECT_EQ(outline(tableOf(text)), "a|b; 1|2; 3|4; 5|6");
    EXPECT_EQ(outline(tableOf(text, {.first_line = 7})), "Speed|Feed; 7|8; 9|10");
    EXPECT_EQ(outline(tableOf(text, {.last_line = 3})), "a|b; 1|2; 3|4");
    EXPECT_EQ(outline(tableOf("Flow,b\nLow,1\nMax,2\n", {.last_line = 3})), "Flow|b; 'Low'|1; 'Max'|2");
    EXPECT_EQ(outline(tableOf("1,2\n3,4\n", {.header_lines = 1})), "1|2; 3|4");
    EXPECT_EQ(outline(tableOf("x,2\n3,4\n5,6\n", {.header_lines = 0})), "Column 1|Column 2; 'x'|2; 3|4; 5|6");
    EXPECT_THAT(errorOf([&] { tableOf(text, {.first_line = 50}); }), mentions("lines 1 to 9"));
}

TEST(Import, TheDirectionOfTheTrialsCanBeChosen) {
    EXPECT_EQ(outline(tableOf("a,1,2\nb,3,4\n", {.trials_across = true})), "a|b; 1|3; 2|4");
    EXPECT_EQ(outline(tableOf("n (rpm),1,2\nFz (N),3,4\n", {.trials_across = false})),
              "Column 1|Column 2|Column 3; 'n (rpm)'|1|2; 'Fz (N)'|3|4");
}

TEST(Import, SimulatedTrialsStaySoUnderAnyName) {
    const Table log = readTable(samplePath("steel-wear-log-simulated.csv"));
    const TempDir folder;
    for (const char* name : {"log.csv", "log.tsv", "log.xlsx", "simulated.csv"}) {
        writeTrials(folder / name, log);
        const Table read = readTable(folder / name);
        EXPECT_TRUE(read.simulated) << name;
        EXPECT_EQ(outline(read), outline(log)) << name;
    }
}

TEST(Import, ColumnsCanBeRenamedAndGivenUnitsAndRoles) {
    const ImportOptions options{
        .columns = {{"1", "Speed (RPM)"}, {.column = "b", .unit = "ipr"}, {.column = "speed", .role = Role::Unused}}};
    const Table table = tableOf("a,b\n1,2\n3,4\n", options);
    EXPECT_EQ(outline(table), "Speed {rpm}|b {in/rev}; 1|2; 3|4");
    EXPECT_EQ(table.columns[0].role, Role::Unused);
    EXPECT_EQ(table.columns[1].role, Role::Input);
    EXPECT_THAT(errorOf([] { tableOf("Feed,b\n1,2\n", {.columns = {{.column = "Fead", .unit = "mm"}}}); }),
                mentions("did you mean \"Feed\""));
    EXPECT_THAT(errorOf([] { tableOf("a,b\n1,2\n", {.columns = {{"a", "b"}}}); }), mentions("already"));
}

TEST(Import, OptionsReadBackFromJson) {
    const ImportOptions options{"Trials", "GBK", ';', ',', 3, 0, 90, {{"a", "Feed", "mm/rev", Role::Input}},
                                true,     false};
    const Json json = toJson(options);
    EXPECT_EQ(importOptionsFromJson({json, "job.json"}), options);
    const Json wrong{{"decimal", ";"}};
    EXPECT_THAT(errorOf([&] { importOptionsFromJson({wrong, "job.json"}); }), mentions("job.json", "decimal"));
}

TEST(Import, SamplesCarryTheirCreditAndSimulatedDataItsLabel) {
    const Table measured = readTable(samplePath("cfrp-drilling-l18.csv"));
    EXPECT_THAT(measured.credit, mentions("Xu"));
    EXPECT_FALSE(measured.simulated);
    EXPECT_TRUE(measured.notes.empty());
    EXPECT_TRUE(readTable(samplePath("steel-wear-log-simulated.csv")).simulated);
    EXPECT_TRUE(tableOf("# Simulated with noise\na,b\n1,2\n").simulated);
}

TEST(Import, APreviewShowsItsGuessesAndSurvivesAnError) {
    const ImportPreview good = previewImport("Title\n\nSpeed;Feed\nrpm;mm/rev\n1000;0,1\nnote\n", "a.csv", {});
    EXPECT_EQ(good.used, (ImportOptions{"", "UTF-8", ';', ',', 3, 2, 5}));
    const ImportPreview bad = previewImport("a\tb\n1,200\t5\n", "a.csv", {});
    EXPECT_THAT(bad.error, mentions("1,200"));
    ASSERT_EQ(bad.first_lines.size(), 2);
    EXPECT_THAT(bad.first_lines[1].cells, testing::ElementsAre("1,200", "5"));
}

TEST(Import, RefusesATablePastTheLimits) {
    std::string wide;
    for (std::size_t i = 0; i <= kMaxTableColumns; ++i) wide += "1,";
    EXPECT_THAT(errorOf([&] { tableOf(wide); }), mentions("trials.csv", "limit", "2000 columns"));
    // Few cells in the file, but each row of the table would have all the columns.
    std::string sparse;
    for (std::size_t i = 0; i < kMaxTableColumns; ++i) sparse += fmt::format("c{},", i);
    for (std::size_t i = 0; i <= kMaxTableCells / kMaxTableColumns; ++i) sparse += "\n1,2";
    EXPECT_THAT(errorOf([&] { tableOf(sparse); }), mentions("limit"));
}

TEST(Import, CanBeStopped) {
    std::stop_source stop;
    stop.request_stop();
    EXPECT_THROW(parseTable("a,b\n1,2\n", "a.csv", {}, {stop.get_token()}), Cancelled);
}

}  // namespace swarf::test
