#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/json.h"
#include "core/base/message.h"
#include "core/data/table.h"
#include "core/job/job.h"
#include "core/job/route.h"
#include "core/job/run_times.h"

namespace swarf {

inline constexpr int kPlanFormat = 1;

/// What keeps a hole from being drilled faster.
enum class Binding {
    Limit,  // on a response
    WearLimit,
    CoveredWear,  // the trials end here, though no limit is reached
    CoveredFeed,
    CoveredSpeed,
    GreatestFeed,
    GreatestSpeed,
    DrillLife,  // a faster hole would cost later holes more than it saves
    SharedSetting,
    Pinned,
};

struct PlannedHole {
    std::size_t number = 0;  // from 1, in the whole job
    std::optional<HolePosition> position;
    double depth_mm = 0;  // of the drill's tip, with the point of a through hole added
    bool through = false;
    /// Whole rpm, and tenths of a mm/min or, for an inch machine, hundredths of an in/min. The limits hold at these.
    Cut cut;
    bool new_drill = false;  // the drill is changed before this hole
    std::size_t drill = 1;   // 1 is the drill in the spindle at the start
    /// At the end of the hole. The bounds are at the job's confidence, and are what the limits hold.
    ProcessOutputs expected, bound;
    ResponseValues lower_bound{};  // kept for responses that have a least value
    Binding binding = Binding::DrillLife;
    std::size_t binding_slot = 0;  // of the response, for Binding::Limit
    double cutting_s = 0;          // depth over feed
    double idle_s = 0;             // all else but the drill change itself: see IdleTimes
};

/// The best plan with one speed and feed for every hole that is not pinned. It keeps to the pins.
struct SingleSetting {
    Cut cut;
    PlanTimes times;
};

/// A speed and feed for every hole, with all that a program and a setup sheet need.
struct Plan {
    Job job;
    JobLimits limits;  // as held: effectiveLimits, and any default on wear
    std::vector<std::string> wear_names;
    std::vector<Response> responses;  // those that every hole has a value of; `limits` has them under these names
    ProcessEvidence evidence;

    std::vector<PlannedHole> holes;
    PlanTimes times;
    std::optional<SingleSetting> single_setting;  // absent if none meets the limits
    /// How far above the best possible the time or cost is, as a share. Known where one wear type is modelled.
    std::optional<double> gap;
    /// What the job's `settings_per_drill` adds to the time.
    std::optional<double> settings_cost_s;

    std::string solver;    // as asked for
    std::string found_by;  // a solver's name, "polish", "single setting" or "hand"
    std::uint64_t seed = 1;
    RunTimes run_times;    // never saved, since one seed must give one file
    bool stopped = false;  // before the search was done; every hole is still inside every limit
    std::vector<Message> notes;
};

/// "ra", "covered_feed", and "response" for any further one: as in the plan file.
std::string bindingName(Binding binding, std::size_t slot);
/// "Ra", "feeds in the trials": for people.
std::string bindingLabel(const Plan& plan, const PlannedHole& hole);

/// Each with its position and its tip's depth.
std::vector<Hole> planHoles(const Plan& plan);

/// Machine time, and a drill for each change.
double planCost(const PlanTimes& times, const JobCosts& costs);
/// Against the best single setting, as a share of its time.
std::optional<double> shareSaved(const Plan& plan);

Json toJson(const Plan& plan);

/// A plan as its file has it. Open one with planFromJson, which predicts an edited one again.
struct SavedPlan {
    Plan plan;
    bool edited = false;
};
SavedPlan savedPlanFromJson(const JsonView& json);

/// A row for each hole.
Table planTable(const Plan& plan);

}  // namespace swarf
