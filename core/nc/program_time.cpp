#include "core/nc/program_time.h"

#include <algorithm>
#include <cmath>

#include "core/base/duration.h"
#include "core/base/text.h"
#include "core/job/hole_problem.h"

namespace swarf {

ProgramOptions plannedProgramOptions(const Job& job) {
    return {
        .machine = job.machine.value_or(MachineProfile{}), .cycle = job.drill.cycle(), .peck_mm = job.drill.peck_mm};
}

}  // namespace swarf

namespace swarf::nc {
namespace {

bool timesAgree(double seconds, double planned_s) { return std::abs(seconds - planned_s) <= 0.01 * planned_s; }

std::string whyTimesDiffer(const Job& job, bool as_planned_agrees) {
    if (job.idle_s_per_hole) {
        return fmt::format("the plan counts the job's idle time of {} s for each hole, and not the program's moves",
                           formatNumber(*job.idle_s_per_hole));
    }
    if (as_planned_agrees) {
        return "its pecks, heights, dwell or machine are not those of the job. To plan for them, put them in the job";
    }
    return "the plan was timed with other moves than this program's";
}

}  // namespace

void timeProgram(const Plan& plan, const DrillSequence& sequence, NcProgram& program) {
    const std::vector<Hole> holes = planHoles(plan);
    Steps steps;
    for (std::size_t i = 0; i < holes.size(); ++i) steps.push_back({sequence.holes[i].cut, plan.holes[i].new_drill});
    const auto total_s = [&](const IdleTimes& idle) {
        return routeOf(holes, idle).times(steps, plan.job.drill.change_s).totalS();
    };
    program.total_s = total_s(idleTimes(holes, sequence.machine, sequence.cycle, sequence.peck_mm));
    program.stops = std::ranges::count(sequence.holes, true, &SequencedHole::stops);
    const double planned_s = plan.times.totalS();
    if (timesAgree(program.total_s, planned_s)) return;
    const bool as_planned_agrees = timesAgree(total_s(jobIdleTimes(plan.job, holes)), planned_s);
    program.notes.push_back(fmt::format("the program takes {}, where the plan says {}: {}",
                                        formatDuration(program.total_s), formatDuration(planned_s),
                                        whyTimesDiffer(plan.job, as_planned_agrees)));
}

}  // namespace swarf::nc
