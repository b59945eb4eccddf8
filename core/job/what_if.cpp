#include "core/job/what_if.h"

#include <algorithm>
#include <cmath>

#include "core/base/message.h"
#include "core/base/text.h"
#include "core/job/hole_problem.h"

namespace swarf {
namespace {

std::size_t indexOfHole(const Plan& plan, std::size_t number) {
    const auto found = std::ranges::find(plan.holes, number, &PlannedHole::number);
    if (found == plan.holes.end()) {
        reject("the plan has no hole {}; it has holes {} to {}", number, plan.job.holes_done + 1,
               plan.job.holes_done + plan.holes.size());
    }
    return found - plan.holes.begin();
}

Wear wearBefore(const Plan& plan, const Process& process, std::size_t index) {
    if (plan.holes[index].new_drill) return {};
    return index == 0 ? initialWear(plan.job, process) : plan.holes[index - 1].expected.wear_mm;
}

/// To the hole's own time, and to the next one's, whose dwell comes or goes with a change of speed.
double secondsAdded(const Plan& plan, std::size_t index, Cut cut) {
    std::vector<Hole> holes = planHoles(plan);
    if (!plan.job.short_path) {
        const std::vector<Hole> all = jobHoles(plan.job);
        for (std::size_t i = 0; i < holes.size() && plan.job.holes_done + i < all.size(); ++i) {
            holes[i].moves = all[plan.job.holes_done + i].moves;
        }
    }
    const Route route = routeOf(holes, jobIdleTimes(plan.job, holes));
    Steps steps;
    for (const PlannedHole& hole : plan.holes) steps.push_back({hole.cut, hole.new_drill});
    const auto seconds = [&] {
        return cuttingS(holes[index].depth_mm, steps[index].cut) + route.idleS(steps, index) +
               (index + 1 < steps.size() ? route.idleS(steps, index + 1) : 0);
    };
    const double planned_s = seconds();
    steps[index].cut = cut;
    return seconds() - planned_s;
}

}  // namespace

PinCheck checkPin(const Plan& plan, const Process& process, std::size_t number, Cut cut) {
    const std::size_t index = indexOfHole(plan, number);
    const PlannedHole& hole = plan.holes[index];
    const SettingSpace space(plan.job, process.traits().covered);
    PinCheck check{.cut = space.rounded(cut)};
    check.fault = space.fault(check.cut);
    if (!check.fault.empty()) return check;

    const Constraints constraints(plan.job, process);
    Wear wear = process.advance(wearBefore(plan, process, index), check.cut, hole.depth_mm);
    check.expected = process.expected(wear, check.cut);
    check.bound = process.bound(wear, check.cut);
    check.fault = constraints.fault(wear, check.cut);
    check.added_s = secondsAdded(plan, index, check.cut);
    for (std::size_t i = index + 1; i < plan.holes.size() && !plan.holes[i].new_drill; ++i) {
        const PlannedHole& later = plan.holes[i];
        wear = process.advance(wear, later.cut, later.depth_mm);
        if (constraints.usage(wear, later.cut).allowed()) continue;
        check.later_fault = message("at hole {}, {}", later.number, constraints.fault(wear, later.cut));
        break;
    }
    return check;
}

Job remainingJob(const Plan& plan, std::size_t holes_done, const WearByName& measured_mm) {
    const Wear& planned = plan.holes[indexOfHole(plan, holes_done)].expected.wear_mm;
    if (measured_mm.empty()) reject("replanning needs a wear reading: give one of {}", join(plan.wear_names));
    Job job = plan.job;
    job.holes_done = holes_done;
    job.drill.initial_wear_mm = measured_mm;

    std::vector<std::size_t> unmeasured;
    std::optional<double> ratio;  // the greatest of measured to planned
    for (std::size_t type = 0; type < plan.wear_names.size(); ++type) {
        const auto reading = std::ranges::find_if(
            measured_mm, [&](const auto& each) { return equalsIgnoringCase(each.first, plan.wear_names[type]); });
        if (reading == measured_mm.end()) {
            unmeasured.push_back(type);
        } else {
            ratio = std::max(ratio.value_or(0), planned[type] > 0 ? reading->second / planned[type] : 1);
        }
    }
    if (!ratio) {
        reject("the plan does not follow the wear type {}; give a reading of {}", inQuotes(measured_mm.begin()->first),
               join(plan.wear_names, " or "));
    }
    for (const std::size_t type : unmeasured) job.drill.initial_wear_mm[plan.wear_names[type]] = *ratio * planned[type];
    return job;
}

}  // namespace swarf
