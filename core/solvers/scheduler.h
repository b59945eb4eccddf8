#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/progress.h"
#include "core/job/job.h"
#include "core/job/plan.h"

namespace swarf {

/// "auto", "pso-sapm", "pso-plain", "exact".
const std::vector<std::string>& solverNames();

/// One iteration of a swarm. `exact` has none.
struct ScheduleIteration {
    int number = 0;      // from 1, and rising through the whole run
    double fitness = 0;  // the swarm's mean penalised fitness; it is relative to the swarm, so it need not fall
    double feasible_share = 0;
    /// Of the best feasible particle so far. Rounding and polish move the final time a little.
    std::optional<double> best_total_s;
};

struct ScheduleOptions {
    std::string solver = "auto";
    std::uint64_t seed = 1;
    /// Called on the thread that runs the scheduler.
    std::function<void(const ScheduleIteration&)> listener = {};
};

/// Plans the job. A stop request returns the best feasible plan so far, marked `stopped`, or throws Cancelled if there
/// is none yet. Throws InfeasibleError, naming the limit at fault and a value that would work, or InputError.
Plan schedule(const Job& job, const ScheduleOptions& options = {}, const Progress& progress = {});
/// With the process from buildJobProcess.
Plan schedule(const Job& job, const BuiltProcess& built, const ScheduleOptions& options = {},
              const Progress& progress = {});

struct PinCheck {
    Cut cut;                         // rounded as it would be exported
    ProcessOutputs expected, bound;  // of the pinned hole
    /// What is wrong with the hole itself, at the wear that the plan brings to it. Empty if nothing is.
    std::string fault;
    /// A later hole of the same drill that would pass a limit unless the job is planned again. Empty if none.
    std::string later_fault;
    double added_s = 0;  // to the plan's time; below 0 if it is faster
};

/// What would happen if hole `number` of the plan were drilled at `cut`. It plans nothing, so it is instant.
PinCheck checkPin(const Plan& plan, const Process& process, std::size_t number, Cut cut);

/// The job that is left once the plan's holes up to number `holes_done` are drilled and the drill in the spindle has
/// been measured. Wear types that were not measured are taken to be as far from the plan as those that were.
Job remainingJob(const Plan& plan, std::size_t holes_done, const WearByName& measured_mm);

struct RaTradeOff {
    double ra_um = 0;
    std::optional<PlanTimes> times;  // absent if no plan meets this limit
    std::optional<double> single_setting_s;
};

/// Eleven limits from 0.5 to 1.5 times the job's. Throws InputError if it has no Ra limit.
std::vector<double> raLimitsAround(const Job& job);
/// Plans the job once for each limit.
std::vector<RaTradeOff> timeAgainstRa(const Job& job, const BuiltProcess& built, const std::vector<double>& limits_um,
                                      const ScheduleOptions& options = {}, const Progress& progress = {});

}  // namespace swarf
