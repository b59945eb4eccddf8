#include "core/nc/rewrite.h"

#include <array>

#include "core/base/text.h"
#include "core/gcode/drilling.h"
#include "tests/core/nc/plans.h"
#include "tests/support/errors.h"
#include "tests/support/linuxcnc.h"

namespace swarf::test {
namespace {

struct ShopProgram {
    const char* name;
    const char* text;  // T2 is rewritten, and the tool after it inherits its speed and feed
};

constexpr std::array kShopPrograms{
    ShopProgram{"plain",
                "%\r\nO12 (BRACKET)\r\nN10 G17 G21 G90\r\nN20 T1 M6\r\nN30 G0 G43 H1 Z40.\r\nN40 S900 M3\r\nN50 G81 "
                "X10. Y10. Z-1. R2. F80.\r\n"
                "N60 G80\r\nN70 T2 M6\r\nT3\r\nN80 G0 G43 H2 Z40. M3\r\nM8\r\nN90 G98 G83 X10. Y10. Z-12. R2. Q5. "
                "(DRILL)\r\nN100 X20.\r\n"
                "N110 X30. F90.\r\nN120 Y20. Z-9.\r\nG80\r\nG43 H2 G0 Z30.\r\nG82 X20. Z-4. R1. P0.5\r\nX10.\r\nN140 "
                "G80 M9\r\nN150 M6\r\n"
                "N160 G0 G43 H3 Z40. M3\r\nN170 G1 Z-1.\r\nG1 X50.\r\nG0 Z40.\r\nN180 M30\r\n%"},
    ShopProgram{"inch",
                "g20 g90\nt2 m6\ng0 z1.5 s1500 m3\nx0 y0\ng81 x.5 y.5 z-.4 r.1 f6.5 ; first\nx1.\nx1.5\ny1.\nx1.\ng80\n"
                "g91 g28 z0\ng90\nt3 m6\nm3\ng0 z1.\ng1 z-.02\ng2 x2. y1. r.5\ng0 z1.\nm2\n"},
    ShopProgram{"G91 with repeats",
                "G21 G90\nT2 M6\nS1000 M3\nG0 X0 Y0 Z30\nG91 G98 G81 X10 Y0 Z-12 R-28 L6 F100\nY10\nX-10 L4\nG80\nG90\n"
                "T3 M6\nM3\nG1 X0 Y0\nM30\n"},
    ShopProgram{
        "G99",
        "G21 G90\nT2 M6\nS1000 M3\nG0 X0 Y0 Z30\nG99 G73 X10 Z-8 R2 Q3 F100\nX20\nX30\nG98 X40\nG99 X60\nX70\nG80\n"
        "G91 G0 Z18\nG81 X5 R-18 Z-6 L3\nG98 Y5 L2\nG90 G80\nT3 M6\nM3\nG1 X0\nM30\n"},
    ShopProgram{"G95",
                "G21 G90 G95\nT2 M6\nS800 M3 F0.12\nG0 X0 Y0 Z30\nG81 X10 Z-8 R2\nX20\nX30\nX40\nG80\n"
                "T3 M6\nM3\nG1 X0\nG94 G1 Y9 F300\nM30\n"},
    ShopProgram{"R above the start",
                "G21 G90\nT2 M6\nS1000 M3\nG0 X1 Y2 Z1\nG91 G81 G98 X4 Y5 Z-9 R1.8 L5 F70\nG90 G80\nM30\n"},
    ShopProgram{
        "plain moves",
        "G21 G90\nT2 M6\nS1000 M3\nG0 Z30\nX5 Y5\nG1 Z1 F900\nZ-3 F60\nG0 Z1\nG1 Z-6\nZ1\nX15\nZ-6\nG0 Z1\nX25\n"
        "G1 Z-6\nG0 Z1\nX30\nG1 Z-1\nX40\nG0 Z2\nX50\nG1 Z-5\nG0 Z30\nT3 M6\nM3\nG1 X0\nM30\n"},
};

SourceProgram sourceOf(std::string text) { return {"part.nc", std::move(text)}; }

/// The plan that a program follows already.
Plan ownPlanOf(const SourceProgram& source) {
    Plan plan;
    for (const gcode::DrilledHole& hole : gcode::findDrilling(source.text, source.name, {}).holes) {
        if (hole.tool != 2) continue;
        plan.holes.push_back(
            {plan.holes.size() + 1, hole.position, hole.depthMm(), false, {hole.rpm, hole.feed_mm_min}});
    }
    return plan;
}

bool drillsWithT2(const CncMove& move, const Plan& plan) {
    const auto at_hole = [&](const PlannedHole& hole) {
        return std::hypot(hole.position->x_mm - move.to[0], hole.position->y_mm - move.to[1]) < 1e-3;
    };
    return move.cuts && move.tool == 2 && move.from[0] == move.to[0] && std::ranges::any_of(plan.holes, at_hole) &&
           std::min(move.from[2], move.to[2]) < 0;
}

/// Every cut is the old one; one that does not drill the tool's holes keeps its speed and feed too.
void expectSameCuts(const CncRun& before, const CncRun& after, const Plan& plan) {
    std::vector<CncMove> old_cuts = before.moves;
    std::vector<CncMove> new_cuts = after.moves;
    for (auto* moves : {&old_cuts, &new_cuts}) std::erase_if(*moves, [](const CncMove& move) { return !move.cuts; });
    ASSERT_EQ(new_cuts.size(), old_cuts.size());
    for (std::size_t i = 0; i < old_cuts.size(); ++i) {
        EXPECT_EQ(new_cuts[i].from, old_cuts[i].from);
        EXPECT_EQ(new_cuts[i].to, old_cuts[i].to);
        EXPECT_EQ(new_cuts[i].coolant, old_cuts[i].coolant);
        if (old_cuts[i].tool != 2) {
            EXPECT_EQ(new_cuts[i].tool, old_cuts[i].tool);
        }
        if (drillsWithT2(old_cuts[i], plan)) continue;
        // A feed through the air, down to a hole, has that hole's speed already, unless a new drill makes it.
        const bool approaches = i + 1 < old_cuts.size() && old_cuts[i].to[2] > 0 &&
                                drillsWithT2(old_cuts[i + 1], plan) && old_cuts[i].to == old_cuts[i + 1].from;
        const auto changes = [&](std::size_t cut) { return new_cuts[cut].tool_changes + new_cuts[cut].stops; };
        const std::size_t hole = approaches && changes(i) != changes(i + 1) ? i - 1 : i + 1;
        EXPECT_EQ(new_cuts[i].rpm, approaches ? new_cuts[hole].rpm : old_cuts[i].rpm);
        EXPECT_EQ(new_cuts[i].feed_mm_min, old_cuts[i].feed_mm_min);
    }
}

void expectPlanned(const CncRun& before, const CncRun& after, const Plan& plan) {
    const std::vector<CncHole> old_holes = before.holes();
    const std::vector<CncHole> new_holes = after.holes();
    ASSERT_EQ(new_holes.size(), old_holes.size());
    std::size_t next = 0;
    for (std::size_t i = 0; i < old_holes.size() && next < plan.holes.size(); ++i) {
        const PlannedHole& planned = plan.holes[next];
        if (old_holes[i].tool != 2 || std::abs(old_holes[i].x_mm - planned.position->x_mm) > 1e-3) continue;
        EXPECT_EQ(new_holes[i].rpm, planned.cut.rpm);
        // rs274 prints a feed per revolution to four decimals.
        EXPECT_NEAR(new_holes[i].feed_mm_min, planned.cut.feed_mm_min, std::max(0.003, 1e-4 * planned.cut.rpm));
        EXPECT_EQ(new_holes[i].new_drill, planned.new_drill || old_holes[i].new_drill);
        ++next;
    }
    EXPECT_EQ(next, plan.holes.size());
}

/// With drill changes there are more moves, but the old ones all remain, in their order.
void expectOldPlacesInOrder(const CncRun& before, const CncRun& after) {
    std::size_t found = 0;
    for (const CncMove& move : after.moves) {
        if (found < before.moves.size() && move.to == before.moves[found].to) ++found;
    }
    EXPECT_EQ(found, before.moves.size());
}

std::string refusalToRewrite(const std::string& blocks) {
    return errorOf(
        [&] { rewritableHoles(sourceOf("G21 G90\nT2 M6\nS900 M3\nG0 X0 Y0 Z9.\n" + blocks + "\nM30\n"), {}, {2}); });
}

}  // namespace

TEST(Rewrite, LinuxCncShowsIdenticalMoves) {
    SKIP_WITHOUT_LINUXCNC();
    for (const ShopProgram& shop : kShopPrograms) {
        const SourceProgram source = sourceOf(shop.text);
        const CncRun before = runLinuxCnc(source.text);
        ASSERT_EQ(before.error, "") << shop.name;
        for (std::uint64_t seed = 0; seed < 9; ++seed) {
            Random random(seed);
            Plan plan = randomPlanFor(rewritableHoles(source, {}, {2}).holes, random);
            const bool changes = seed >= 3;
            for (PlannedHole& hole : plan.holes) hole.new_drill = changes && random.below(3) == 0;
            RewriteOptions options{.tool = 2};
            if (seed >= 6) options.sister_tools = {21, 22};
            const bool has_no_room = shop.name == std::string_view("R above the start");
            if (seed % 3 == 2 || has_no_room) options.change_height_mm = 80;
            const std::string text = rewriteProgram(source, plan, options).text;
            SCOPED_TRACE(text);
            const CncRun after = runLinuxCnc(text);
            ASSERT_EQ(after.error, "");
            expectSameCuts(before, after, plan);
            expectPlanned(before, after, plan);
            expectOldPlacesInOrder(before, after);
            EXPECT_EQ(after.hazard(), before.hazard());
            EXPECT_TRUE(changes || after.moves.size() == before.moves.size());
        }
    }
}

TEST(Rewrite, ThatChangesNothingGivesTheSameBytes) {
    for (const ShopProgram& shop : kShopPrograms) {
        const SourceProgram source = sourceOf(std::string("\xEF\xBB\xBF(\xE4\xF6)\t \n\n") + shop.text);
        const RewrittenProgram copy = rewriteProgram(source, ownPlanOf(source), {.tool = 2});
        EXPECT_EQ(copy.text, source.text) << shop.name;
        EXPECT_NEAR(copy.new_cutting_s.value(), copy.old_cutting_s.value(), 1e-9);
    }
}

TEST(Rewrite, EditsWordsInPlaceAndListsTheDifferences) {
    const SourceProgram source = sourceOf(
        "G21 T2 M6\r\nS1000 M3\r\nG0 X0 Y0 Z50.\r\nN5 G81 X1. Z-5. R2. F100. (A)\r\nN6 X2.;\r\nG80\r\nT3 M6\r\nS500 "
        "M3\r\nG1 X9.\r\nM30");
    Plan plan = ownPlanOf(source);
    plan.holes[0].cut = {1200, 150.5};
    plan.holes[1].cut = {1100, 140};
    const RewrittenProgram copy = rewriteProgram(source, plan, {.tool = 2});
    EXPECT_EQ(copy.text,
              "G21 T2 M6\r\nS1200 M3\r\nG0 X0 Y0 Z50.\r\nN5 G81 X1. Z-5. R2. F150.5 (A)\r\nN6 X2. S1100 "
              "F140.;\r\nF100.\r\nG80\r\n"
              "T3 M6\r\nS500 M3\r\nG1 X9.\r\nM30");
    std::string kinds;
    for (const ProgramDifference& line : copy.lines) kinds += "=~+"[static_cast<int>(line.kind)];
    EXPECT_EQ(kinds, "=~=~~+=====");
    EXPECT_EQ(copy.lines[4].old_text, "N6 X2.;");
    EXPECT_EQ(copy.lines[6].old_line, 6U);
    EXPECT_EQ(copy.lines[6].new_line, 7U);
}

TEST(Rewrite, AFanucDrillChangeGoesHomeAndRestatesTheCycle) {
    const SourceProgram source = sourceOf(
        "O1\nG21 G90\nT2 M6\nG0 X0 Y0 S1000 M3\nG43 H2 Z25. M8\nG99 G83 Z-9. R2. Q3. F100.\nG91 X10. K3\nG80\nG28 "
        "Z0.\nM30\n");
    Plan plan = ownPlanOf(source);
    plan.holes[2].new_drill = true;
    EXPECT_THAT(rewriteProgram(source, plan, {.tool = 2, .sister_tools = {12}}).text,
                mentions("G91 X10. K1\n(SWARF - NEW DRILL BEFORE HOLE 3)\nG80\nG90 G0 Z25.\nM5\nM9\nG91 G28 Z0.\nT12 "
                         "M6\nG90 G0 X10. Y0.\n"
                         "S1000 M3\nG90 G0 G43 H12 Z25.\nM8\nG91 G99\nG83 X10. Z-11. R-23. Q3. K2 F100.\nG80\n"));
}

TEST(Rewrite, AfterAnOperatorStopTheToolReturnsToItsPlace) {
    const SourceProgram source =
        sourceOf("G21 G90\nT2 M6\nS900 M3\nG0 X0 Y7 Z30\nG98 G81 X1 Z-9 R2 F90\nX5\nG80\nM30\n");
    Plan plan = ownPlanOf(source);
    plan.holes[1].new_drill = true;
    EXPECT_THAT(rewriteProgram(source, plan, {.tool = 2}).text, mentions("M0\nG90 G0 Z30.\nG90 G0 X5. Y7.\nS900 M3\n"));
    EXPECT_THAT(errorOf([&] { rewriteProgram(source, plan, {.tool = 2, .change_height_mm = -5}); }),
                mentions("--change-height is not above the top face"));
}

TEST(Rewrite, AProgramWithNoAbsoluteZGetsAnIncrementalChange) {
    const SourceProgram source = sourceOf("G21 G91\nT2 M6\nS900 M3\nG0 Z5\nG99 G81 X5 Z-9 R-3 F90\nX5\nG80\nM30\n");
    Plan plan = ownPlanOf(source);
    plan.holes[1].new_drill = true;
    const RewrittenProgram copy = rewriteProgram(source, plan, {.tool = 2});
    EXPECT_THAT(copy.text, mentions("G80\nG91 G0 Z3.\nM5\n", "DO NOT JOG)\nM0\nS900 M3\nG81 X5 Z-9. R-3. F90\n"));
    EXPECT_THAT(join(copy.notes), mentions("only 5 mm", "--change-height"));
    EXPECT_THAT(errorOf([&] { rewriteProgram(source, plan, {2, {9}}); }), mentions("line 6", "operator stop"));
    SourceProgram unstated = source;
    unstated.text.erase(unstated.text.find("G99 "), 4);
    EXPECT_THAT(errorOf([&] { rewriteProgram(unstated, plan, {2}); }), mentions("line 6", "G98 or G99"));
}

TEST(Rewrite, RefusesWhatItCannotFollowNamingTheLine) {
    const std::string cycle = "G81 X1. Y1. Z-5. R2. F100";
    EXPECT_THAT(refusalToRewrite("G84 X1. Y1. Z-5. R2. F900"), mentions("part.nc: line 5", "taps"));
    EXPECT_THAT(refusalToRewrite("G85 X1. Y1. Z-5. R2. F90"), mentions("line 5", "reaming"));
    EXPECT_THAT(refusalToRewrite(cycle + "\nM98 P5"), mentions("line 6", "subprogram"));
    EXPECT_THAT(refusalToRewrite(cycle + "\nX#100"), mentions("line 6", "macro"));
    EXPECT_THAT(refusalToRewrite(cycle + "\n/X5."), mentions("line 6", "skipped"));
    EXPECT_THAT(refusalToRewrite("G68 X0 Y0 R45.\n" + cycle), mentions("line 5", "rotation"));
    EXPECT_THAT(refusalToRewrite("G51.1 X0\n" + cycle), mentions("line 5", "mirroring"));
    EXPECT_THAT(refusalToRewrite("G16\n" + cycle), mentions("line 5", "polar"));
    EXPECT_THAT(refusalToRewrite("G19\n" + cycle), mentions("line 5", "G17"));
    EXPECT_THAT(refusalToRewrite("M5\n" + cycle), mentions("line 6", "spindle"));
    EXPECT_THAT(refusalToRewrite("G1 Z-4. F90\nZ-5. F20\nG0 Z9."), mentions("line 6", "inside a hole"));
    EXPECT_THAT(refusalToRewrite("T4 M6\n" + cycle), mentions("T2 drills no holes", "T4 (1 hole)"));
}

TEST(Rewrite, RefusesAWrongPlanOrSisterTool) {
    const SourceProgram source = sourceOf(kShopPrograms[0].text);
    Plan plan = ownPlanOf(source);
    EXPECT_THAT(errorOf([&] { rewriteProgram(source, plan, {2, {3}}); }), mentions("uses T3 already"));
    plan.holes[1].depth_mm += 1;
    EXPECT_THAT(errorOf([&] { rewriteProgram(source, plan, {2}); }), mentions("line 14", "hole 2"));
    plan.holes.pop_back();
    EXPECT_THAT(errorOf([&] { rewriteProgram(source, plan, {2}); }), mentions("6 holes", "5"));
}

TEST(Rewrite, ListsTheToolsAndLeavesTapsAndMacrosTheirSettings) {
    const SourceProgram source = sourceOf(
        "G21 G90\nT2 M6\nS900 M3\nG0 Z9.\nG81 X1. Y1. Z-5. R2. F100\nG80\nT3 M6\nM98 P77\nT4 M6\nG90 G84 X1. Y1. Z-4. "
        "R2.\nM30\n");
    const std::vector<ProgramTool> tools = programTools(source);
    ASSERT_EQ(tools.size(), 3U);
    EXPECT_EQ(tools[0].refusal, "");
    EXPECT_THAT(tools[2].refusal, mentions("line 10", "taps"));
    Plan plan = ownPlanOf(source);
    plan.holes[0].cut = {1000, 120};
    EXPECT_THAT(rewriteProgram(source, plan, {2}).text, mentions("F120\nS900\nF100\nG80\nT3 M6"));
}

}  // namespace swarf::test
