#include "core/gcode/comments.h"

#include <gtest/gtest.h>

#include <optional>
#include <vector>

namespace swarf::test {

TEST(ToolComments, GiveTheSizeInEachWayThatPostsWriteIt) {
    struct Case {
        const char* comment;
        bool inch;
        double mm;
    };
    for (const Case& each :
         std::vector<Case>{{"T4 D=1.5 CR=0. TAPER=118DEG - ZMIN=-6. - DRILL", false, 1.5},
                           {"T1 D=0.25 CR=0. TAPER=118DEG - ZMIN=-3.2 - DRILL", true, 6.35},
                           {"T5| 2. DRILL|H5", false, 2},
                           {"T5|1/4 DRILL|H5|D5|D0.2500\"|", true, 6.35},
                           {"T06 ID=006 DIA-6.0000 REAMER", false, 6},
                           {"SHORT DRILL TOOL - 5 DIA. OFF. - 5 LEN. - 5 DIA. - .25", true, 6.35},
                           {"T 5 = 1/4 IN DRILL", true, 6.35},
                           {"T2 1-1/8 SPADE DRILL", false, 28.575},
                           {"10.0mm JOBBER DRILL", true, 10},
                           {"8.5 DRILL", true, 8.5},
                           {"5/16\" X 90 SPOT DRILL", true, 7.9375},
                           {"135DEG 5XD 2FL DRILL 6.8", false, 6.8},
                           {"T7 BOHRER Ø8,5", false, 8.5},
                           {"T11 NM11-SVERLO D5  N2", false, 5},
                           {"D26", false, 26},
                           {"6.8 DRILL FOR 8MM TAP", false, 6.8},
                           {"DRILL 5.0 THRU 8MM PLATE", false, 5},
                           {"3MM DRILL SHANK DIA 8", false, 3},
                           {"8.0 DRILL 20MM DEPTH", false, 8},
                           {"DRILL 8.0 X 120MM", false, 8},
                           {"DRILL 8MM 4 HOLES 50 DIA PCD", false, 8},
                           {"MSG, Change to Tool Dia = 8.0000 ||| Total drills for tool T2 = 3", false, 8},
                           {"8 DRILL", false, 8},
                           {"T3 DRILL 12", false, 12},
                           {"T5| NO. 33 DRILL|H0", true, 0.113 * 25.4},
                           {"#7 DRILL", true, 0.201 * 25.4},
                           {"LTR. F DRILL", true, 0.257 * 25.4},
                           {"TAP DRILL 6.8MM FOR M8X1.25", false, 6.8},
                           {"MSG, Change tool bit to drill size 1.016mm", false, 1.016}}) {
        EXPECT_NEAR(gcode::toolDiameterMm(each.comment, each.inch, true).value_or(0), each.mm, 1e-9) << each.comment;
    }
}

TEST(ToolComments, GiveNoSizeForOtherNumbers) {
    for (const char* comment : {"DRILL1", "DRILL 2", "T8 90 SPOT DRILL", "#3 60DEG HSS CENTERDRILL", "PLATE 12.5MM",
                                "DRILL 4X 1/4\"-20 BOLT HOLES", "DRILL 20MM DEEP", "DRILL FOR M8", "C-DRILL", ""}) {
        EXPECT_EQ(gcode::toolDiameterMm(comment, false, false), std::nullopt) << comment;
    }
}

TEST(ToolComments, SayWhichToolTheyAreAboutAndItsKind) {
    EXPECT_EQ(gcode::toolListedBy("*** T55- SVERLO D=46"), 55);
    EXPECT_EQ(gcode::toolListedBy("1/4 DRILL TOOL - 5 DIA. OFF. - 5"), 5);
    EXPECT_EQ(gcode::toolListedBy("MANUAL TOOL CHANGE TO T2"), std::nullopt);
    EXPECT_EQ(gcode::lastToolNamedIn("CHANGE FROM T1 TO TOOL 2"), 2);
    EXPECT_EQ(gcode::toolKindIn("T4 D=0.5 - RIGHT HAND TAP"), gcode::ToolKind::Finisher);
    for (const char* comment : {"8MM REAMER - DRILL FIRST", "8MM RMR", "8MM TAP."})
        EXPECT_EQ(gcode::toolKindIn(comment), gcode::ToolKind::Finisher) << comment;
    EXPECT_EQ(gcode::toolKindIn("TAP DRILL, TAPER=118DEG"), gcode::ToolKind::Drill);
    EXPECT_EQ(gcode::toolKindIn("1/2 SPOTDRILL"), gcode::ToolKind::OtherCutter);
}

}  // namespace swarf::test
