#include "core/data/table_writer.h"

#include "core/base/files.h"
#include "core/data/reading/zip_archive.h"
#include "tests/core/data/table_text.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

Table tableOfFormulas() {
    return {.name = "a[1]:'b'",
            .columns = {{"=cmd()",
                         "",
                         Role::Unused,
                         {kMissing, kMissing, kMissing, kMissing},
                         {"@SUM(A1)", "-2+3", "x;=1+1", "<b>"}},
                        {"Fz", "N", Role::Unused, {-1.5, 2, kMissing, 4}}}};
}

}  // namespace

TEST(TableWriter, NoFieldOfACsvStartsAFormula) {
    const Table table = tableOfFormulas();
    EXPECT_EQ(toCsv(table), "'=cmd(),Fz (N)\n'@SUM(A1),-1.5\n'-2+3,2\n\"x;=1+1\",\n<b>,4\n");
    EXPECT_EQ(csvField("\t=1"), "\"'\t=1\"");
    EXPECT_EQ(outline(tableOf(toCsv(table))), outline(table));
}

TEST(TableWriter, AWorkbookHoldsNoFormula) {
    const std::vector<Table> tables(2, tableOfFormulas());
    const std::string bytes = toXlsx(tables);
    std::multiset<std::string> elements;
    reading::ZipArchive(bytes, "a.xlsx", {})
        .parse("xl/worksheets/sheet2.xml",
               {[&](const reading::XmlElement& element) { elements.emplace(element.name()); }});
    EXPECT_EQ(elements.count("c"), 9);
    EXPECT_EQ(elements.count("f"), 0);
    EXPECT_EQ(outline(parseTable(bytes, "a.xlsx", {.sheet = "2"})), outline(tables[1]));
}

TEST(TableWriter, TheEndingChoosesTheFormat) {
    const TempDir folder;
    const Table table = tableOf("Ra (µm),b\n1,2\n");
    writeTable(folder / "a.TSV", table);
    EXPECT_EQ(readFile(folder / "a.TSV"), "\uFEFFRa (µm)\tb\n1\t2\n");
    EXPECT_THAT(errorOf([&] { writeTable(folder / "a.ods", table); }), mentions(".xlsx or .csv"));
}

}  // namespace swarf::test
