#include "core/nc/program.h"

#include <nlohmann/json.hpp>

#include <clocale>
#include <cstdlib>
#include <locale>
#include <regex>

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/nc/drill_sequence.h"
#include "tests/core/nc/plans.h"
#include "tests/support/errors.h"
#include "tests/support/linuxcnc.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

ProgramOptions optionsFor(std::string_view control) { return {.machine = {.control = std::string(control)}}; }

ProgramOptions randomOptions(std::string_view control, Random& random) {
    ProgramOptions options = optionsFor(control);
    MachineProfile& machine = options.machine;
    machine.units = random.below(2) == 0 ? UnitSystem::Inch : UnitSystem::Metric;
    machine.retract_mm = random.uniform(0.1, 5);
    machine.clearance_mm = machine.retract_mm + 7.0 * random.below(2);
    machine.coolant = static_cast<Coolant>(random.below(3));
    machine.spindle_dwell_s = 0.5 * random.below(2);
    machine.work_offset = 54 + static_cast<int>(random.below(6));
    machine.tool_changer = random.below(3) != 0;
    options.cycle = static_cast<DrillCycle>(random.below(3));
    options.peck_mm = random.uniform(1, 12);
    if (random.below(3) == 0) options.tools = {31, 7, 12};
    return options;
}

void expectLinuxCncDrills(const Plan& plan, const ProgramOptions& options) {
    const NcProgram program = writeProgram(plan, options);
    SCOPED_TRACE(program.text);
    const CncRun run = runLinuxCnc(program.text);
    ASSERT_EQ(run.error, "");
    EXPECT_EQ(run.hazard(), "");
    const std::vector<CncHole> holes = run.holes();
    ASSERT_EQ(holes.size(), plan.holes.size());
    const bool inch = options.machine.units == UnitSystem::Inch;
    const double half_digit_mm = inch ? 0.00128 : 0.00051;
    for (std::size_t i = 0; i < holes.size(); ++i) {
        const PlannedHole& planned = plan.holes[i];
        EXPECT_NEAR(holes[i].x_mm, planned.position->x_mm, half_digit_mm);
        EXPECT_NEAR(holes[i].y_mm, planned.position->y_mm, half_digit_mm);
        EXPECT_NEAR(holes[i].depth_mm, planned.depth_mm, half_digit_mm);
        EXPECT_EQ(holes[i].rpm, planned.cut.rpm);
        EXPECT_LE(holes[i].feed_mm_min, planned.cut.feed_mm_min + 1e-9);
        EXPECT_NEAR(holes[i].feed_mm_min, planned.cut.feed_mm_min, inch ? 0.254 : 0);
        // A sister that takes over before the first hole is simply the first tool.
        const bool stops_first = i == 0 && program.text.find("BEFORE HOLE 1)") != std::string::npos;
        EXPECT_EQ(holes[i].new_drill, planned.new_drill && (i > 0 || stops_first));
    }
    for (const CncMove& move : run.moves) {
        if (!move.cuts) continue;
        EXPECT_EQ(move.coolant, options.machine.coolant != Coolant::Off);
        if (options.cycle == DrillCycle::Plain) continue;
        EXPECT_LT(std::min(0.0, move.from[2]) - move.to[2], *options.peck_mm + 0.27);
    }
}

void expectRandomPlansRun(std::uint64_t first_seed, std::uint64_t count) {
    for (const char* control : {"linuxcnc", "grbl", "fanuc", "haas"}) {
        for (std::uint64_t seed = first_seed; seed < first_seed + count; ++seed) {
            Random random(seed, control[0]);
            const Plan plan = randomPlan(random);
            expectLinuxCncDrills(plan, randomOptions(control, random));
        }
    }
}

/// Set SWARF_UPDATE_GOLDEN to write the files anew, and then read what changed.
void expectGolden(const std::string& name, const std::string& text) {
    const std::filesystem::path path = sourcePath("tests/data/programs") / name;
    if (std::getenv("SWARF_UPDATE_GOLDEN") != nullptr) writeFile(path, text);
    EXPECT_EQ(text, readFile(path)) << name;
}

}  // namespace

TEST(Program, LinuxCncFindsEachRandomPlanInEveryIsoDialect) {
    SKIP_WITHOUT_LINUXCNC();
    expectRandomPlansRun(0, 20);
}

TEST(Program, IsTheSameInAGermanLocale) {
    SKIP_WITHOUT_LINUXCNC();
    const std::string english = writeProgram(smallPlan(), optionsFor("heidenhain")).text;
    setenv("LOCPATH", buildPath("locales").c_str(), 1);
    if (std::setlocale(LC_ALL, "de_DE.UTF-8") == nullptr) GTEST_SKIP() << "needs the locale that `./run test` makes";
    struct Comma : std::numpunct<char> {
        char do_decimal_point() const override { return ','; }
    };
    const std::locale before = std::locale::global(std::locale(std::locale::classic(), new Comma));
    EXPECT_EQ(std::to_string(1.5), "1,500000");
    expectRandomPlansRun(100, 3);
    EXPECT_EQ(writeProgram(smallPlan(), optionsFor("heidenhain")).text, english);
    std::locale::global(before);
    std::setlocale(LC_ALL, "C");
    unsetenv("LOCPATH");
}

TEST(Program, MatchesTheGoldenFiles) {
    std::vector<std::string> ids;
    for (const DialectInfo& dialect : dialects()) {
        ids.emplace_back(dialect.id);
        ProgramOptions options = optionsFor(dialect.id);
        const auto check = [&](const char* kind) {
            expectGolden(fmt::format("{}-{}.txt", dialect.id, kind), writeProgram(smallPlan(), options).text);
        };
        check("mm-plain");
        options.machine.units = UnitSystem::Inch;
        options.machine.spindle_dwell_s = 1.5;
        options.machine.work_offset = 55;
        options.cycle = DrillCycle::Peck;
        options.change = DrillChange::OperatorStop;
        check("inch-peck");
        if (dialect.id != "siemens" && dialect.id != "heidenhain") continue;
        options = optionsFor(dialect.id);
        options.cycle = DrillCycle::ChipBreak;
        check("mm-chip-break");
    }
    EXPECT_EQ(ids, controlNames());
}

TEST(Program, KeepsToEachControlsRules) {
    const std::regex grbl_line(
        R"(\(SWARF - [A-Z0-9 .,=_-]*\)|((G(0|1|4|17|20|21|5[4-9]|90|94)|M(0|3|5|7|8|9|30)|[XYZFSP]-?[0-9.]+) ?)+)");
    const std::regex pointless_length(R"([XYZRQF]-?[0-9]+( |$))"), pointed_count(R"([STHP][0-9]*\.)");
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Random random(seed);
        Plan plan = randomPlan(random);
        plan.job.name = "a)M30 (MSG,hi) ?!~ %\n;Größe " + std::string(90, 'x');
        for (const std::string& line : split(trim(writeProgram(plan, randomOptions("grbl", random)).text), '\n')) {
            EXPECT_TRUE(line.size() < 70 && std::regex_match(line, grbl_line)) << line;
        }
        for (const std::string& line : split(writeProgram(plan, randomOptions("fanuc", random)).text, '\n')) {
            const std::string code = line.substr(0, line.find('('));
            EXPECT_FALSE(std::regex_search(code, pointless_length) || std::regex_search(code, pointed_count)) << line;
            EXPECT_THAT(code + " ", testing::Not(testing::HasSubstr("-0. ")));
        }
    }
}

TEST(Program, SaysWhichToolsItNeedsAndWhereEachHoleIs) {
    Plan plan = smallPlan();
    plan.holes[1].new_drill = plan.holes[3].new_drill = true;
    ProgramOptions options;
    NcProgram program = writeProgram(plan, options);
    EXPECT_THAT(program.text, mentions("LOAD T1 TO T4", "T4 M6", "G43 H4"));
    EXPECT_THAT(join(program.notes), mentions("T1 to T4", "Ø8 mm"));
    EXPECT_THAT(split(program.text, '\n').at(program.hole_lines.at(1)), mentions("G81 X25.4 Y-12.7"));
    options.tools = {5, 9};
    program = writeProgram(plan, options);
    EXPECT_THAT(program.text, mentions("LOAD T5, T9", "RENEW EVERY DRILL, AND SET THEIR LENGTHS)\nM0\nT5 M6"));
    options.tools = {20};
    EXPECT_EQ(writeProgram(plan, options).tools, (std::vector{20, 21, 22, 23}));
}

TEST(Program, NeverCallsAWornDrillThatThePlanDiscards) {
    Plan plan = smallPlan();
    plan.job.drill.initial_wear_mm = {{"VB", 0.3}};
    plan.holes[0].new_drill = true;
    const NcProgram program = writeProgram(plan, {});
    EXPECT_EQ(program.tools, (std::vector{2, 3}));
    EXPECT_THAT(program.text, mentions("LOAD T2, T3", "PART-WORN DRILL IS NOT USED", "T2 M6\nG0 G43 H2"));
    EXPECT_THAT(program.text, testing::Not(testing::HasSubstr("T1")));
    // With one holder, the operator has to be given it before anything is drilled.
    const std::string by_hand = writeProgram(plan, {.change = DrillChange::OperatorStop}).text;
    EXPECT_LT(by_hand.find("M0\n"), by_hand.find("G81"));
}

TEST(Program, RefusesWhatNoMachineShouldRun) {
    const auto fault = [](const auto& spoil) {
        Plan plan = smallPlan();
        ProgramOptions options;
        spoil(plan, options);
        return errorOf([&] { writeProgram(plan, options); });
    };
    using Options = ProgramOptions;
    EXPECT_THAT(fault([](Plan& plan, Options&) { plan.holes[2].position.reset(); }), mentions("hole 3", "no position"));
    EXPECT_THAT(fault([](Plan& plan, Options&) { plan.holes[1].depth_mm = 0; }), mentions("hole 2", "below the top"));
    EXPECT_THAT(fault([](Plan& plan, Options&) { plan.holes[1].cut.feed_mm_min = 0; }), mentions("hole 2", "above 0"));
    EXPECT_THAT(fault([](Plan&, Options& o) { o.machine.retract_mm = 0; }), mentions("retract_mm"));
    EXPECT_THAT(fault([](Plan&, Options& o) { o.machine.greatest_rpm = 1150; }), mentions("hole 1", "1200 rpm"));
    EXPECT_THAT(fault([](Plan&, Options& o) { o.machine.rpm_steps = {1200}; }), mentions("hole 2", "1100 rpm"));
    EXPECT_THAT(fault([](Plan&, Options& o) { o.machine.greatest_feed_mm_min = 200; }), mentions("greatest feed"));
    EXPECT_THAT(fault([](Plan&, Options& o) { o = {.cycle = DrillCycle::Peck, .peck_mm = -1}; }), mentions("peck"));
    EXPECT_THAT(fault([](Plan&, Options& o) { o.tools = {2, 2}; }), mentions("twice"));
    EXPECT_THAT(
        fault([](Plan&, Options& o) { o = {.machine = {.control = "grbl"}, .change = DrillChange::SisterTools}; }),
        mentions("Grbl"));
}

TEST(Program, ReadBackCatchesEachWayOfDifferingFromThePlan) {
    nc::DrillSequence sequence{.program_number = 1};
    sequence.holes = {
        {1, {0, 0}, 20, {1200, 254}, 1}, {2, {5, 5}, 20, {1100, 200}, 1}, {3, {9, 9}, 8, {1100, 200}, 2, false, true}};
    const nc::Dialect& fanuc = nc::dialectOf("fanuc");
    NcProgram program;
    nc::writeSequence(sequence, fanuc, program);
    EXPECT_NO_THROW(nc::readBack(program.text, sequence, fanuc));
    struct Fault {
        std::string right, wrong, message;
    };
    for (const Fault& fault : std::vector<Fault>{{"X5. ", "X5.002 ", "position"},
                                                 {"X5. ", "X5 ", "position"},
                                                 {"Z-8.", "Z-8.01", "depth"},
                                                 {"F254.", "F254.1", "feed"},
                                                 {"S1100\n", "", "speed"},
                                                 {"S1100 M3", "S1100", "spindle"},
                                                 {"G43 H2", "G43 H1", "offset"},
                                                 {"T2 M6", "", "drill change"},
                                                 {"M5\n", "", "spindle"},
                                                 {"G21", "", "feed"},
                                                 {"G0 Z10.", "G0 Z-1.", "rapid"},
                                                 {"G98 G81 X5.", "G99 G81 X5.", "planes"},
                                                 {"G98 G81 X9. Y9. Z-8. R2. F200.", "", "missing"},
                                                 {"M30", "", "end"}}) {
        std::string text = program.text;
        text.replace(text.find(fault.right), fault.right.size(), fault.wrong);
        EXPECT_THAT(errorOf([&] { nc::readBack(text, sequence, fanuc); }), mentions("not saved", "line", fault.message))
            << fault.right;
    }
}

TEST(Program, OptionsSurviveJson) {
    const ProgramOptions options{
        {.control = "haas"}, DrillCycle::ChipBreak, 2.5, DrillChange::OperatorStop, {3, 4}, 12};
    const Json json = toJson(options);
    EXPECT_EQ(programOptionsFromJson(JsonView(json, "project")), options);
}

}  // namespace swarf::test
