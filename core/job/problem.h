#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/job/constraints.h"
#include "core/job/job.h"
#include "core/job/setting_space.h"

namespace swarf {

/// What is decided for one hole.
struct Step {
    Cut cut;
    bool new_drill = false;
};

/// A step for every hole, each inside every limit.
using Steps = std::vector<Step>;

/// One or more holes after they are drilled at one setting.
struct Drilled {
    Cut cut;
    Wear wear{};  // at the end
    Usage usage;
};

inline double cuttingS(double depth_mm, Cut cut) { return 60 * depth_mm / cut.feed_mm_min; }

/// How `step` follows a hole that was drilled at `last`.
inline HoleStart startOf(const Step& step, Cut last) {
    if (step.new_drill) return HoleStart::NewDrill;
    return step.cut.rpm == last.rpm ? HoleStart::SameSpeed : HoleStart::NewSpeed;
}

/// The idle time of one of the steps.
double idleS(const IdleTimes& idle, const Steps& steps, std::size_t hole);

/// Of a plan or a program. Each hole's depth_mm is its tip's.
PlanTimes timesOf(std::span<const Hole> holes, const IdleTimes& idle, const Steps& steps, double change_s);

/// Of the drill in the spindle at the start. A learned process estimates the types that were not read from one that
/// was. Throws InputError for a wear type that the process lacks, or a reading that it needs.
Wear initialWear(const Job& job, const Process& process);

/// The one description that every solver works from: the holes that are left, counted from 0.
struct Problem {
    /// The job must have passed checkJob, and both must outlive the problem. Throws InputError.
    Problem(const Job& planned, const Process& model, const Progress& progress = {});

    std::size_t size() const { return depths_mm.size(); }
    double totalDepthMm() const { return depth_before_mm.back(); }
    bool partWorn() const { return initial_wear != Wear{}; }

    Drilled drill(const Wear& wear, Cut cut, double depth_mm) const;
    /// Holes in a row, with the worst usage of any.
    Drilled drill(const Wear& wear, Cut cut, std::span<const double> depths) const;

    /// What a hole feeds through: its depth, and the air above it and after each peck.
    double fedMm(std::size_t hole) const { return depths_mm[hole] + idle.air_feed_mm[hole]; }
    /// The part of a hole's time that its feed sets. The rest of the holes' time is in fixed_idle_s.
    double feedingS(std::size_t hole, Cut cut) const { return cuttingS(fedMm(hole), cut); }
    /// What a drill change before this hole adds to the objective.
    double changeObjectiveS(std::size_t hole) const {
        return objectiveS(
            PlanTimes{.change_s = job.drill.change_s, .idle_s = idle.startS(hole, HoleStart::NewDrill), .changes = 1});
    }

    PlanTimes times(const Steps& steps) const { return timesOf(holes, idle, steps, job.drill.change_s); }
    /// What the solvers minimise: the total time, and for least cost the drills' price as machine time too.
    double objectiveS(const PlanTimes& times) const;
    double objectiveS(const Steps& steps) const { return objectiveS(times(steps)); }

    const Job& job;
    const Process& process;
    SettingSpace space;
    Constraints constraints;

    std::vector<Hole> holes;  // each with its tip's depth
    std::vector<double> depths_mm;
    std::vector<double> depth_before_mm;  // one more than there are holes
    IdleTimes idle;
    double fixed_idle_s = 0;    // that no choice changes
    std::vector<HolePin> pins;  // one for each hole, most of them empty

    Wear initial_wear{};
    double change_objective_s = 0;  // of a drill change between two holes
};

}  // namespace swarf
