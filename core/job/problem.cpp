#include "core/job/problem.h"

#include <algorithm>
#include <numeric>

#include "core/base/text.h"
#include "core/process/drill_life.h"

namespace swarf {

double idleS(const IdleTimes& idle, const Steps& steps, std::size_t hole) {
    const Step& step = steps[hole];
    return idle.holeS(hole, step.cut.feed_mm_min, startOf(step, hole == 0 ? step.cut : steps[hole - 1].cut));
}

PlanTimes timesOf(std::span<const Hole> holes, const IdleTimes& idle, const Steps& steps, double change_s) {
    PlanTimes times;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        times.cutting_s += cuttingS(holes[i].depth_mm, steps[i].cut);
        times.idle_s += idleS(idle, steps, i);
        times.changes += steps[i].new_drill ? 1 : 0;
    }
    times.change_s = static_cast<double>(times.changes) * change_s;
    return times;
}

Wear initialWear(const Job& job, const Process& process) {
    const ProcessTraits& traits = process.traits();
    Wear wear{};
    std::vector<bool> given(traits.wear_names.size());
    for (const auto& [name, value] : job.drill.initial_wear_mm) {
        if (const std::optional<std::size_t> type = traits.wearIndex(name)) {
            wear[*type] = value;
            given[*type] = true;
        } else if (std::ranges::find(traits.unused_wear_names, name) == traits.unused_wear_names.end()) {
            reject("{}: drill.initial_wear_mm: the process has no wear type {}; did you mean \"{}\"?", job.file_name,
                   inQuotes(name), nearestWord(name, traits.wear_names));
        }
    }
    const auto missing = std::find(given.begin(), given.end(), false);
    if (missing == given.end()) return wear;
    const bool any_given = std::find(given.begin(), given.end(), true) != given.end();
    if (traits.covered && any_given) {
        const Cut usual =
            middleCut(process, {job.rpm.least, job.rpm.greatest}, {job.feed_mm_min.least, job.feed_mm_min.greatest});
        return withUnreadWear(process, wear, usual);
    }
    const bool worn = std::ranges::any_of(job.drill.initial_wear_mm, [](const auto& each) { return each.second > 0; });
    if (job.holes_done > 0 || (worn && !any_given)) {
        reject("{}: drill.initial_wear_mm: planning for a used drill needs its {} wear; give it, or 0 for a new drill",
               job.file_name, inQuotes(traits.wear_names[missing - given.begin()]));
    }
    return wear;
}

Problem::Problem(const Job& planned, const Process& model, const Progress& progress)
    : job(planned),
      process(model),
      space(job, process.traits().covered),
      constraints(job, process),
      holes(jobHoles(job, progress)),
      initial_wear(initialWear(job, process)) {
    holes.erase(holes.begin(), holes.begin() + static_cast<std::ptrdiff_t>(job.holes_done));
    depth_before_mm.push_back(0);
    for (Hole& hole : holes) {
        hole.depth_mm = tipDepth(hole, job.drill.diameter_mm, job.drill.point_angle_deg);
        depths_mm.push_back(hole.depth_mm);
        depth_before_mm.push_back(depth_before_mm.back() + hole.depth_mm);
    }
    idle = jobIdleTimes(job, holes);
    fixed_idle_s = std::accumulate(idle.fixed_s.begin(), idle.fixed_s.end(), 0.0);
    change_objective_s = changeObjectiveS(1);

    pins.resize(size());
    for (HolePin pin : job.pins) {
        if (pin.hole <= job.holes_done) continue;
        if (pin.cut) pin.cut = space.rounded(*pin.cut);
        if (const std::string fault = pin.cut ? space.fault(*pin.cut) : ""; !fault.empty()) {
            reject("{}: pins: hole {}: {}", job.file_name, pin.hole, fault);
        }
        pins[pin.hole - job.holes_done - 1] = pin;
    }
}

Drilled Problem::drill(const Wear& wear, Cut cut, double depth_mm) const {
    const Wear after = process.advance(wear, cut, depth_mm);
    return {cut, after, constraints.usage(after, cut)};
}

Drilled Problem::drill(const Wear& wear, Cut cut, std::span<const double> depths) const {
    Drilled drilled{cut, wear};
    for (const double depth_mm : depths) {
        drilled.wear = process.advance(drilled.wear, cut, depth_mm);
        drilled.usage.include(constraints.usage(drilled.wear, cut));
    }
    return drilled;
}

double Problem::objectiveS(const PlanTimes& times) const {
    if (job.objective == Objective::LeastTime || !job.costs) return times.totalS();
    return planCost(times, *job.costs) / job.costs->machine_per_hour * 3600;
}

}  // namespace swarf
