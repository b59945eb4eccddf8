#include <array>

#include "core/data/table_writer.h"
#include "core/holes/hole_table.h"
#include "tests/core/holes/places.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {

TEST(CoordinateTable, ReadsTheUsualHeadersAndUnits) {
    EXPECT_EQ(placesIn("x_mm,y_mm,diameter_mm,depth_mm\n1,2,6,10\n3,4,,\n"), "1,2 d6 z10; 3,4");
    EXPECT_EQ(placesIn("Hole;X (in);Y (in);Z\n1;0,5;1;-0,25\n"), "12.7,25.4 z6.35");
    EXPECT_EQ(placesIn("TAG,X LOC,Y LOC,SIZE\nA1,10,20,Ø6.5 THRU\nA2,30,20,Ø8\n"), "10,20 d6.5 through; 30,20 d8");
    EXPECT_EQ(placesIn("1.5 2\n3 4\n"), "1.5,2; 3,4");
    EXPECT_THAT(notesOn("X,Y\n1,2\n"), mentions("no unit", "--units"));
    EXPECT_EQ(placesIn("X,Y\n1,2\n", {.units = UnitSystem::Inch}), "25.4,50.8");
}

TEST(CoordinateTable, ReadsFractionsAndDecimalCommas) {
    EXPECT_EQ(placesIn("X,Y,Dia\n1/2,1 1/2,1/4\n"), "12.7,38.1 d6.35");
    EXPECT_EQ(placesIn("X,Y,Size\n10,20,Ø1/4 THRU\n", {.units = UnitSystem::Inch}), "254,508 d6.35 through");
    EXPECT_THAT(errorOf([] { placesIn("X,Y,Size\n10,20,Ø1/4 THRU\n"); }), mentions("row 1", "--units"));
    const std::string in_doubt = "X;Y;Size\n12,500;30,250;Ø6,5\n";
    EXPECT_THAT(errorOf([&] { placesIn(in_doubt); }), mentions("--decimal"));
    EXPECT_EQ(placesIn(in_doubt, {.decimal_mark = ','}), "12.5,30.25 d6.5");
}

TEST(CoordinateTable, NamesTheBadCell) {
    EXPECT_THAT(errorOf([] { placesIn("X,Y,Depth\n1,2,5\n3,,5\n"); }), mentions("row 2", "Y"));
    EXPECT_THAT(errorOf([] { placesIn("X,Y\n1,2\n3,4\n5,six\n7,8\n"); }), mentions("row 3", "six"));
    EXPECT_THAT(errorOf([] { placesIn("X (kN),Y (kN)\n1,2\n"); }), mentions("not a unit of length"));
    EXPECT_THAT(errorOf([] { placesIn("Speed,Feed\n1,2\n"); }), mentions("X and Y"));
    EXPECT_THAT(errorOf([] { placesIn(" \n"); }), mentions("empty"));
}

TEST(CoordinateTable, ReadsBackWhatSwarfSaves) {
    const std::vector<Hole> holes{{HolePosition{1.25, -2}, 6.0, 10, true, 7}, {HolePosition{3, 4}}};
    const TempDir folder;
    for (const char* name : {"holes.csv", "holes.xlsx"}) {
        writeTable(folder / name, holeTable(holes));
        EXPECT_EQ(readHoles(folder / name).holes, holes) << name;
    }
}

TEST(HoleFile, IsToldByItsContents) {
    const TempDir folder;
    EXPECT_EQ(holeFileFormat(folder.write("a.txt", "999\nmade by hand\n  0\nSECTION\n")), "dxf");
    EXPECT_EQ(holeFileFormat(folder.write("b.nc", "\xEF\xBB\xBFM48\nMETRIC\n")), "excellon");
    EXPECT_EQ(holeFileFormat(folder.write("c.txt", "%\nO12 (A, B)\nM48\nG0 Z1.\n")), "gcode");
    EXPECT_EQ(holeFileFormat(folder.write("d.csv", "Run,X,Y\nM3,1,2\nG17,1,2\n")), std::nullopt);
    EXPECT_EQ(holeFileFormat(folder / "absent"), std::nullopt);
}

TEST(HoleFile, ReadsUtf16) {
    std::string wide = "\xFF\xFE";
    for (const char letter : std::string("M48\r\nMETRIC\r\nT1C1.0\r\n%\r\nT1\r\nX1.Y2.\r\nM30\r\n"))
        wide += {letter, '\0'};
    EXPECT_EQ(placesIn(wide), "1,2 d1");
}

TEST(HoleFile, PicksByDiameterOrListsTheSizes) {
    const std::string text = "X,Y,Dia\n0,0,6\n0,0,11\n9,9,6\n";
    EXPECT_EQ(placesIn(text, {.diameter_mm = 6}), "0,0 d6; 9,9 d6");
    EXPECT_THAT(notesOn(text), mentions("1 hole is in the same place"));
    EXPECT_THAT(errorOf([&] { placesIn(text, {.diameter_mm = 8}); }), mentions("Ø6 mm × 2", "Ø11 mm × 1"));
}

TEST(HoleFile, OtherPeoplesFilesGiveTheirHoles) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    struct Known {
        const char* file;
        std::size_t holes;
        HolePosition first;  // worked out from the file's first coordinates
    };
    for (const Known& known : std::array<Known, 5>{{{"altium-LimeSDR-RoundHoles.TXT", 4255, {23.65, 15.9755}},
                                                    {"kicad4-chibi_2024.drl", 342, {53.70068, -81.60004}},
                                                    {"eagle-old-ncdrill.DRD", 36, {23.495, 10.32256}},
                                                    {"fritzing-combined.txt", 482, {19.018, 3.481}},
                                                    {"pads-Drill.drl", 606, {27.813, 26.8224}}}}) {
        const HolePattern pattern = readHoles(outsidePath("patterns") / known.file);
        ASSERT_EQ(pattern.holes.size(), known.holes) << known.file;
        EXPECT_EQ(pattern.holes.front().position, known.first) << known.file;
        const HoleExtents box = *extentsOf(pattern.holes);
        EXPECT_LT(box.greatest.x_mm - box.least.x_mm, 250) << known.file;
    }
    const HolePattern slots = readHoles(outsidePath("patterns/altium-LimeSDR-SlotHoles.TXT"));
    EXPECT_TRUE(slots.holes.empty());
    EXPECT_THAT(join(slots.notes), mentions("3 routed slots"));
    const auto sizes = [](const char* file) { return describeSizes(holeSizes(readHoles(outsidePath(file)).holes)); };
    EXPECT_EQ(sizes("patterns/prusa-MK3v8b.dxf"), "Ø3 mm × 33, Ø3.2 mm × 20, Ø4.2 mm × 2, Ø5.1 mm × 16");
    EXPECT_EQ(sizes("patterns/voron-top_panel_abs.dxf"), "Ø5.4 mm × 8");
}

}  // namespace swarf::test
