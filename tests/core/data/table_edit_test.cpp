#include "core/data/table_edit.h"

#include "core/data/derived_column.h"
#include "tests/core/data/table_text.h"
#include "tests/support/errors.h"

namespace swarf::test {

TEST(TableEdit, TakesFractionsOfAnInchAndDoubtsASlowSpindle) {
    Table table = tableOf("D (mm),Day,Speed (rpm)\n6,1,900\n");
    typeCell(table, 0, 0, "1/4", UnitSystem::Inch);
    typeCell(table, 0, 1, "1/4", UnitSystem::Inch);
    EXPECT_THAT(errorOf([&] { pasteCells(table, 0, 2, "850\n1.200\n"); }), mentions("row 2", "1.2 or 1200"));
    EXPECT_EQ(outline(table), "D {mm}|Day|Speed {rpm}; 6.35|'1/4'|900");
}

TEST(TableEdit, ATypedCellMayHaveEitherMarkAndAUnit) {
    Table table = tableOf("Depth (mm)\n1\n2\n3\n4\n5\n6\n");
    for (std::size_t row = 0; const char* text : {"0,125", "1.234", "0.5 in", "na", "5 N"})
        typeCell(table, row++, 0, text);
    typeCell(table, 5, 0, "2", UnitSystem::Inch);
    EXPECT_EQ(outline(table), "Depth {mm}; 0.125; 1.234; 12.7; ; '5 N'; 50.8");
    EXPECT_THAT(errorOf([&] { typeCell(table, 0, 0, "1,200"); }), mentions("row 1", "1.2 or 1200"));
}

TEST(TableEdit, APasteGrowsTheTableAndKeepsItsGaps) {
    Table table = tableOf("a,b\n1,2\n3,4\n5,6\n");
    pasteCells(table, 0, 1, "0,5\t\"x\ny\"\r\n\t\r\n1.200\t\r\n\tz\r\n");
    EXPECT_EQ(outline(table), "a|b|Column 3; 1|0.5|'x\ny'; 3||; 5|1200|; ||'z'");
}

TEST(TableEdit, APastedHeaderGivesTheUnit) {
    Table table = tableOf("Depth (mm),b\n1,2\n");
    pasteCells(table, 1, 0, "depth [in]\tb\n1\t5\n");
    EXPECT_EQ(outline(table), "Depth {mm}|b; 1|2; 25.4|5");
}

TEST(TableEdit, ARefusedPasteChangesNothing) {
    Table table = tableOf("a,b\n1,2\n");
    EXPECT_THAT(errorOf([&] { pasteCells(table, 0, 0, "7\t8\n9\t1,200\n"); }), mentions("row 2", "1,200"));
    EXPECT_EQ(outline(table), "a|b; 1|2");
}

TEST(TableEdit, AnExcludedRowStaysExcludedAsRowsComeAndGo) {
    Table table = tableOf("a,b\n1,w\n2,x\n3,y\n4,z\n");
    table.excluded_rows = {0, 2};
    insertRows(table, 1, 2);
    removeRows(table, {0, 1});
    EXPECT_EQ(outline(table), "a|b; |; 2|'x'; 3|'y'; 4|'z'");
    EXPECT_THAT(table.excluded_rows, testing::ElementsAre(2));
}

TEST(DerivedColumn, TheUsualOnesMatchTheHandbook) {
    Table table = tableOf("Speed (rpm),Feed (ipm),Torque (N·cm)\n1000,10,500\n");
    for (const Derivation& derivation : usualDerivations(table, UnitSystem::Metric, 10))
        addDerivedColumn(table, derivation);
    EXPECT_DOUBLE_EQ(table.column("Feed per rev (mm/rev)").numbers[0], 0.254);
    EXPECT_NEAR(table.column("Cutting speed (m/min)").numbers[0], 31.416, 1e-3);
    EXPECT_NEAR(table.column("Removal rate").numbers[0], 19949.1, 0.1);
    EXPECT_NEAR(table.column("Cutting power (kW)").numbers[0], 5 * 1000 / 9549.3, 1e-5);
    EXPECT_TRUE(usualDerivations(table, UnitSystem::Metric, 10).empty());
}

TEST(DerivedColumn, TheUsualOnesMatchTheHandbookInInches) {
    Table table = tableOf("Diameter (in),Speed (rpm),Feed (ipr),Torque (in-lb)\n0.5,1000,0.005,63.025\n");
    for (const Derivation& derivation : usualDerivations(table, UnitSystem::Inch)) addDerivedColumn(table, derivation);
    EXPECT_DOUBLE_EQ(table.column("Feed per minute (in/min)").numbers[0], 5);
    EXPECT_NEAR(table.column("Cutting speed (sfm)").numbers[0], 0.2618 * 0.5 * 1000, 1e-2);
    EXPECT_NEAR(table.column("Cutting power (hp)").numbers[0], 1, 1e-4);
}

TEST(DerivedColumn, FollowsEditsAndNeverKeepsAnOldValue) {
    Table table = tableOf("Speed (rpm),Feed (mm/min)\n1000,100\n0,100\n,100\n");
    addDerivedColumn(table, usualDerivations(table, UnitSystem::Metric).front());
    typeCell(table, 0, 1, "10");
    setHeader(table, 1, "vf", "in/min");
    recalculate(table);
    EXPECT_EQ(outline(table), "Speed {rpm}|vf {in/min}|Feed per rev {mm/rev}; 1000|10|0.254; 0|100|; |100|");
    removeColumns(table, {0});
    recalculate(table);
    EXPECT_TRUE(table.columns.back().isMissing(0));
    EXPECT_THAT(notesOf(table), mentions("\"Feed per rev\" is empty", "no column \"Speed\""));
}

TEST(DerivedColumn, ABadFormulaIsExplained) {
    Table table = tableOf("Speed,Feed\n1000,100\n");
    const std::pair<const char*, const char*> cases[] = {{"Speed * 2", "at \"Speed"},
                                                         {"{Speed", "not closed"},
                                                         {"{Speed} * 0,5", "comma"},
                                                         {"{Feed (mm/min)}", "no unit"},
                                                         {"", "cannot be read"}};
    for (const auto& each : cases) {
        EXPECT_THAT(errorOf([&] { addDerivedColumn(table, {"x", each.first}); }), mentions(each.second));
    }
    EXPECT_EQ(table.columns.size(), 2);
}

}  // namespace swarf::test
