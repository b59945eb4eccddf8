#include "core/nc/program_time.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <cmath>

#include "core/base/random.h"
#include "core/base/samples.h"
#include "core/nc/change_time.h"
#include "core/solvers/scheduler.h"
#include "tests/support/errors.h"
#include "tests/support/linuxcnc.h"

namespace swarf::test {
namespace {

/// Half of the jobs have round lengths, so that strokes of whole pecks are common.
Job randomTimedJob(Random& random) {
    const bool round = random.below(2) == 0;
    const auto length = [&](double least, double greatest) {
        const double mm = random.uniform(least, greatest);
        return round ? std::ceil(mm) : mm;
    };
    Job job = readJob(samplePath("flange-60.json"));
    job.idle_s_per_hole.reset();
    job.drill.change_s = random.uniform(1, 30);
    if (random.below(3) != 0) job.drill.peck_mm = length(0.5, 9);
    if (random.below(4) == 0) job.drill.initial_wear_mm["VB"] = random.uniform(0.1, 0.33);
    MachineProfile& machine = job.machine.emplace();
    machine.units = random.below(2) == 0 ? UnitSystem::Inch : UnitSystem::Metric;
    machine.rapid_mm_min = std::exp(random.uniform(std::log(800), std::log(40000)));
    machine.overhead_s_per_hole = random.uniform(0, 1);
    if (random.below(2) == 0) machine.spindle_dwell_s = random.uniform(0.05, 3);
    machine.retract_mm = length(0.3, 8);
    machine.clearance_mm = machine.retract_mm + (random.below(4) == 0 ? 0 : length(0, 40));
    machine.safe_mm = machine.clearance_mm + length(0, 100);
    machine.tool_changer = random.below(3) != 0;

    const std::array depths_mm{length(1, 8), length(8, 45)};
    std::vector<Hole> holes(random.below(4) == 0 ? 1 + random.below(3) : 1 + random.below(60));
    for (Hole& hole : holes) {
        hole = {.position = HolePosition{length(-200, 200), length(-200, 200)}, .depth_mm = depths_mm[random.below(2)]};
    }
    job.holes = {{.layout = holes, .through = random.below(4) == 0}};
    if (holes.size() > 2 && random.below(2) == 0) job.pins = {{.hole = 2, .new_drill = true}};
    return job;
}

/// From the first cut to the last, without the rise above the safe height and the way back down to it.
double secondsOnLinuxCnc(const CncRun& run, const MachineProfile& machine, double dwell_unit_s) {
    const auto first = std::ranges::find(run.moves, true, &CncMove::cuts);
    const auto end = std::ranges::find(run.moves.rbegin(), run.moves.rend(), true, &CncMove::cuts).base();
    double seconds = 0;
    for (auto move = first; move < end; ++move) {
        const double rise_mm = std::min(move->to[2], machine.safe_mm) - std::min(move->from[2], machine.safe_mm);
        const double length_mm = std::hypot(move->to[0] - move->from[0], move->to[1] - move->from[1], rise_mm);
        seconds += 60 * length_mm / (move->cuts ? move->feed_mm_min : machine.rapid_mm_min);
        if (move != first) seconds += move->dwell_s * dwell_unit_s;
    }
    return seconds;
}

TEST(ProgramTime, IsWhatLinuxCncFindsForRandomPlans) {
    SKIP_WITHOUT_LINUXCNC();
    double worst_share = 0;
    std::size_t changes = 0;
    for (std::uint64_t seed = 1; seed <= 24; ++seed) {
        Random random(seed, 7);
        const Plan plan = schedule(randomTimedJob(random), {"exact"});
        changes += plan.times.changes;
        ProgramOptions options = plannedProgramOptions(plan.job);
        const double unmoving_s = plan.times.change_s + plan.holes.size() * options.machine.overhead_s_per_hole;
        const auto expect_time = [&](const std::string& control, bool as_planned) {
            SCOPED_TRACE(fmt::format("seed {}, {}", seed, control));
            options.machine.control = control;
            const NcProgram program = writeProgram(plan, options);
            const CncRun run = runLinuxCnc(program.text);
            ASSERT_EQ(run.error, "");
            const double found_s = secondsOnLinuxCnc(run, options.machine, control == "fanuc" ? 0.001 : 1);
            EXPECT_NEAR(program.total_s - unmoving_s, found_s, 0.02 * found_s);
            if (!as_planned) return;
            EXPECT_NEAR(plan.times.totalS() - unmoving_s, found_s, 0.02 * found_s);
            EXPECT_THAT(program.notes, testing::Not(testing::Contains(mentions("where the plan says"))));
            worst_share = std::max(worst_share, std::abs((plan.times.totalS() - unmoving_s) / found_s - 1));
        };
        for (const char* control : {"linuxcnc", "grbl", "fanuc", "haas"}) expect_time(control, true);
        options.cycle = DrillCycle::ChipBreak;
        options.machine.units = seed % 2 == 0 ? UnitSystem::Inch : UnitSystem::Metric;
        expect_time(seed % 4 < 2 ? "linuxcnc" : "grbl", false);
    }
    EXPECT_GT(changes, 20);
    EXPECT_LT(worst_share, 3.5e-4);  // the manual's 0.03%
    RecordProperty("worst_percent", std::to_string(100 * worst_share));
}

TEST(ProgramTime, RoundingAddsNoPeckToAStrokeOfWholeOnes) {
    SKIP_WITHOUT_LINUXCNC();
    // In inches 5 pecks of 0.1181 fall short of R0.0787 to Z-0.5119; in mm 0.7 is not exact in binary.
    for (const auto& [units, peck_mm, depth_mm] :
         {std::tuple(UnitSystem::Inch, 3.0, 13.002), std::tuple(UnitSystem::Metric, 0.7, 1.5)}) {
        Plan plan{.holes = {{1, HolePosition{0, 0}, depth_mm, false, {1000, 127}}}};
        const ProgramOptions options{.machine = {.units = units}, .cycle = DrillCycle::Peck, .peck_mm = peck_mm};
        const CncRun run = runLinuxCnc(writeProgram(plan, options).text);
        EXPECT_EQ(std::ranges::count(run.moves, true, &CncMove::cuts), 5) << peck_mm;
    }
}

TEST(ProgramTime, ANoteSaysWhyItIsNotThePlans) {
    Job job = readJob(samplePath("flange-60.json"));
    job.holes = {{BoltCircle{.diameter_mm = 100, .count = 4}, 20}};
    const auto notes = [](const Plan& plan, DrillCycle cycle) { return writeProgram(plan, {.cycle = cycle}).notes; };
    EXPECT_THAT(notes(schedule(job, {"exact"}), DrillCycle::Plain), testing::Contains(mentions("idle time of 1.5 s")));
    job.idle_s_per_hole.reset();
    Plan plan = schedule(job, {"exact"});
    EXPECT_THAT(notes(plan, DrillCycle::Peck), testing::Contains(mentions("the program takes", "put them in the job")));
    plan.times.idle_s += 5;
    EXPECT_THAT(notes(plan, DrillCycle::Plain), testing::Contains(mentions("timed with other moves")));
}

TEST(ChangeTime, TheChangersIsSuggestedOnlyForSisterTools) {
    ProgramOptions options;
    EXPECT_EQ(suggestedChangeS(120, options), 10);
    EXPECT_EQ(suggestedChangeS(10, options), std::nullopt);
    options.machine.changer_s = 4;
    EXPECT_EQ(suggestedChangeS(10, options), 4);
    EXPECT_EQ(suggestedChangeS(120, {.change = DrillChange::OperatorStop}), std::nullopt);
    EXPECT_EQ(suggestedChangeS(120, {.machine = {.control = "grbl"}}), std::nullopt);
    EXPECT_EQ(suggestedChangeS(120, {.machine = {.tool_changer = false}}), std::nullopt);
}

}  // namespace
}  // namespace swarf::test
