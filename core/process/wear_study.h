#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/process/process_spec.h"

// What was learned from a wear log, for people to judge. Errors are root mean squares on drills left out of the fit.
namespace swarf {

/// A kind of model that a response may be learned with.
struct LearnedKind {
    std::string id, label;
};

/// Swarf's own kinds for wear logs, then those of the model registry.
std::vector<LearnedKind> learnedKinds(std::size_t output);

struct OutputCandidate {
    std::string kind, label;
    std::vector<std::string> wear_names;
    /// From speed, feed and hole count alone, as in a plan. This decides.
    std::optional<double> held_out_rmse = {};
    /// Given each reading's measured wear.
    std::optional<double> measured_wear_rmse = {};
    std::string refusal = {};  // why it could not be fitted
    bool chosen = false;
};

/// One wear type or output along one drill.
struct DrillSeries {
    /// One for each reading of the drill; kMissing where there is none.
    std::vector<double> measured, held_out;
    /// What a plan would expect of a new drill at the same settings, and what it would hold to the limits.
    std::vector<double> curve_holes, expected, bound, lower_bound;
};

struct LearnedQuantity {
    OutputEvidence evidence;
    std::vector<DrillSeries> drills;
};

struct LearnedWearType : LearnedQuantity {
    bool tracked = false;  // a plan carries it from hole to hole
    double greatest_mm = 0;
    /// The depth to half the greatest wear goes as speed and feed per revolution to minus these powers.
    /// Absent for one that the log does not vary.
    std::optional<double> speed_exponent, feed_exponent;
    double drill_scatter = 0;  // of the rate from drill to drill, as a share
};

struct WearGrade {
    std::string name;
    double grade = 0;
};

struct LearnedOutput : LearnedQuantity {
    std::size_t output = 0;
    std::vector<WearGrade> ranking;           // by grey relational grade, highest first
    std::vector<OutputCandidate> candidates;  // least held-out error first
    std::string reason;                       // for the choice
};

struct WearStudy {
    WearLog log;
    ProcessEvidence evidence;
    std::shared_ptr<const Process> process;  // as buildProcess gives it
    CoveredRegion covered;
    std::vector<LearnedWearType> wear;
    std::vector<LearnedOutput> outputs;

    /// The wear types, then the outputs.
    std::vector<const LearnedQuantity*> quantities() const;
};

/// The whole report but the drawn curves.
Json toJson(const WearStudy& study);
/// The curves, with a row for each drill at each drawn hole: the expected value and the bound of each quantity.
Table wearCurvesTable(const WearStudy& study);

/// Learns just as buildProcess does, and makes the same choices. The spec must have a wear log. Throws InputError.
WearStudy studyWearLog(const ProcessSpec& given, const ProcessNeeds& needs, const Progress& progress = {});

}  // namespace swarf
