#include <zip.h>

#include <map>

#include "core/base/files.h"
#include "core/base/random.h"
#include "tests/core/data/table_text.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

// The files of tests/data/tables hold made-up numbers, and are named after the program that saved them.
namespace swarf::test {
namespace {

constexpr const char* kLibreOfficeFiles[] = {"libreoffice.xlsx", "libreoffice.xls", "libreoffice.ods"};

std::filesystem::path workbookPath(const std::string& name) { return sourcePath("tests/data/tables/" + name); }

std::string zipOf(const std::map<std::string, std::string>& parts) {
    const TempDir folder;
    zip_t* archive = zip_open((folder / "a.zip").c_str(), ZIP_CREATE, nullptr);
    for (const auto& [name, bytes] : parts) {
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    }
    zip_close(archive);
    return readFile(folder / "a.zip");
}

std::string xlsxOf(const std::string& rows, const std::string& settings = {}) {
    return zipOf({{"_rels/.rels", R"(<r Id="a" Type="officeDocument" Target="book.xml"/>)"},
                  {"_rels/book.xml.rels", R"(<r Id="a" Type="worksheet" Target="sheet.xml"/>)"},
                  {"book.xml", R"(<workbook><sheet name="Trials" id="a"/>)" + settings + "</workbook>"},
                  {"sheet.xml", "<sheetData>" + rows + "</sheetData>"}});
}

std::string errorOfOds(const std::string& content) {
    return errorOf([&content] { parseTable(zipOf({{"content.xml", content}}), "a.ods"); });
}

}  // namespace

// The sheet has a title, merged cells, formulas, an error, a comment, a summary row and one cell far away.
TEST(Workbook, EachFormatGivesTheSameTable) {
    for (const char* file : kLibreOfficeFiles) {
        const Table table = readTable(workbookPath(file));
        EXPECT_EQ(outline(table),
                  "Speed {rpm}|Feed {mm/min}|fn {mm/rev}|Thrust mean {N}|Thrust peak {N}|Load {%}|Day|Note|Ra {µm}; "
                  "1000|100|0.1|250.5|250.5|12.5|'2024-02-26'|'ok'|1.234; "
                  "1000|100|0.1|-3|1e-07|40|'2024-02-27'|'钻头  <b>'|; "
                  "1000|100|0.1|1234567|0.07|100|'2024-02-28'||; "
                  "0|50||7|8|0|'2024-02-29'|'no'|2.5")
            << file;
        EXPECT_THAT(notesOf(table), mentions("sheet \"Trials\"", "\"Mean\"", "line 60000"));
    }
}

TEST(Workbook, TextThatMayBeThousandsAmongStoredNumbersRaisesAQuestion) {
    const auto text = [](const std::string& cell) { return R"(<c t="inlineStr"><is><t>)" + cell + "</t></is></c>"; };
    const std::string book = xlsxOf("<row>" + text("Thrust") + text("Ra") + "</row><row>" + text("1,100") +
                                    text("2,5") + "</row><row><c><v>950</v></c><c><v>3</v></c></row>");
    EXPECT_THAT(errorOf([&book] { parseTable(book, "a.xlsx"); }), mentions("line 2", "may be 1.1 or 1100"));
}

TEST(Workbook, ASheetIsChosenByNameOrNumber) {
    for (const char* file : kLibreOfficeFiles) {
        SCOPED_TRACE(file);
        EXPECT_EQ(outline(readTable(workbookPath(file), {.sheet = "3"})), "a|b|c; 1|1|2; 1|1|2; 1|1|2");
        // In .xls these strings run over several records.
        const Table remarks = readTable(workbookPath(file), {.sheet = "long"});
        ASSERT_EQ(remarks.rowCount(), 300);
        for (std::size_t row = 0; row < 300; ++row) {
            ASSERT_EQ(remarks.columns[1].texts[row],
                      join(std::vector<std::string>(30, row % 2 == 0 ? "é" : "ψ"), "") + std::to_string(row + 1));
        }
        EXPECT_THAT(errorOf([&] { readTable(workbookPath(file), {.sheet = "9"}); }),
                    mentions(file, "\"Notes\", \"Trials\""));
    }
}

TEST(Workbook, AFormulaThatWasNeverCalculatedIsMissingAndSaidToBe) {
    const Table table = readTable(workbookPath("openpyxl.xlsx"));
    EXPECT_TRUE(table.column("fn").isMissing(0));
    EXPECT_THAT(notesOf(table), mentions("No result is stored for 6 formulas"));
    EXPECT_THAT(notesOf(readTable(workbookPath("xlwt-formulas.xls"))), mentions("No result is stored for 3 formulas"));
    // As XlsxWriter leaves it.
    const std::string rows = "<row><c><v>1</v></c><c><f>A1*2</f><v>0</v></c><c><v>0</v></c></row>";
    const Table pending = parseTable(xlsxOf(rows, R"(<calcPr fullCalcOnLoad="1"/>)"), "a.xlsx");
    EXPECT_THAT(outline(pending), testing::EndsWith("; 1|0"));
    EXPECT_THAT(notesOf(pending), mentions("No result is stored for 1 formula"));
    EXPECT_THAT(outline(parseTable(xlsxOf(rows), "a.xlsx")), testing::EndsWith("; 1|0|0"));
}

TEST(Workbook, HiddenRowsAreReadAndSaidToBe) {
    const std::string ods = zipOf({{"content.xml", R"(<table><table-row/><table-row/><table-row visibility="filter">
                                                      <table-cell value-type="float" value="1"/></table-row></table>)"}});
    const std::string xlsx = xlsxOf(R"(<row r="3" hidden="1"><c><v>1</v></c></row>)");
    for (const std::string& bytes : {ods, xlsx, readFile(workbookPath("xlwt-formulas.xls"))}) {
        EXPECT_THAT(notesOf(parseTable(bytes, "book")), mentions("hides 1 row, first on line 3"));
    }
}

TEST(Workbook, AMergedCellCoversTheOnlyWordOfItsColumn) {
    const std::string rows = R"(<row><c><v>1</v></c><c><v>2</v></c></row><row><c t="b"><v>1</v></c><c><v>3</v></c></row>
                                <row><c><v>4</v></c><c><v>5</v></c></row><mergeCell ref="A1:A2"/>)";
    const Table table = parseTable(xlsxOf(rows), "a.xlsx", {.header_lines = 0});
    EXPECT_EQ(outline(table), "Column 1|Column 2; 1|2; 1|3; 4|5");
    EXPECT_TRUE(table.notes.empty());
}

TEST(Workbook, IsKnownByItsContentAndNotItsName) {
    EXPECT_EQ(outline(tableOf(readFile(workbookPath("xlwt.xls")))), "Speed {rpm}|Ra {µm}; 1000|0.07; -2|1.25");
    EXPECT_EQ(outline(parseTable("a\tb\n1\t2\n", "export.xls")), "a|b; 1|2");
}

TEST(Workbook, DamageGivesAMessageAndNeverACrash) {
    for (const char* file : kLibreOfficeFiles) {
        const std::string bytes = readFile(workbookPath(file));
        EXPECT_THAT(errorOf([&] { parseTable(bytes.substr(0, bytes.size() / 2), file); }), mentions(file, "damaged"));
        int refused = 0;
        for (int seed = 0; seed < 150; ++seed) {
            Random random(seed);
            std::string damaged = bytes;
            for (int i = 0; i < 8; ++i) damaged[random.below(damaged.size())] = static_cast<char>(random.below(256));
            try {
                parseTable(damaged, file);
            } catch (const InputError&) {
                ++refused;
            }
        }
        EXPECT_GT(refused, 0) << file;
    }
}

TEST(Workbook, WhatWouldSwellIsRefusedBeforeItDoes) {
    // Not XML at all, so any other message would show that it had been unpacked.
    EXPECT_THAT(errorOfOds(std::string(std::size_t{32} << 20U, 'x')), mentions("a.ods", "would unpack to 32 MB"));
    EXPECT_THAT(errorOfOds(R"(<table><table-row number-rows-repeated="1000000"><table-cell value-type="float" value="1"
                              number-columns-repeated="16000"/></table-row></table>)"),
                mentions("limit"));
    EXPECT_THAT(errorOfOds(R"(<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>)"), mentions("entities"));
    EXPECT_THAT(errorOfOds(join(std::vector<std::string>(500, "<a>"), "")), mentions("nested too deeply"));
}

TEST(Workbook, AnotherKindOfArchiveIsNamedAsSuch) {
    EXPECT_THAT(errorOf([] {
                    parseTable(zipOf({{"trials.csv", "a,b\n1,2\n"}}), "a.zip");
                }),
                mentions("a.zip", "holds no .xlsx"));
}

}  // namespace swarf::test
