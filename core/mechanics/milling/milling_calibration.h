#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/message.h"
#include "core/base/progress.h"
#include "core/mechanics/milling/milling_model.h"
#include "core/mechanics/milling/milling_reduction.h"

namespace swarf {

struct MillingCalibrationOptions {
    std::string kind;  // the id of the only kind to fit; all are compared if it is empty
    std::size_t harmonics = 2;
    std::size_t network_epochs = 400;
    std::uint64_t seed = 1;
};

/// As shares of the recorded force. Each but the first is Σ|predicted − recorded| / Σ|recorded|.
struct MillingErrors {
    double mean = 0;                           // of the mean force, as a vector
    double waveform = 0;                       // of the force vector, over the whole period of the average tooth
    std::optional<double> tangential, radial;  // at the angles of toothReadings
};

/// What a model says of one recorded cut.
struct MillingCheck {
    std::vector<PlaneForce> predicted;  // for each of its bins
    PlaneForce predicted_mean;
    MillingErrors errors;
};
MillingCheck checkMillingModel(const MillingModel& model, const ReducedMillingCut& reduced);

struct MillingCandidate {
    MillingKind kind;
    std::optional<MillingModel> model;    // fitted on every cut
    std::vector<MillingCheck> held_out;   // of each cut, by a model fitted without it; empty if that cannot be done
    std::optional<MillingErrors> errors;  // their means
    Message problem;                      // why there is no model, or there are no errors
};

struct MillingCalibration {
    std::vector<ReducedMillingCut> cuts;
    std::vector<MillingCandidate> candidates;
    std::size_t chosen = 0;
    MillingModel model;  // that candidate's
};

/// Fits each kind, and scores it on whole cuts that it has not seen: each cut in turn, or a fifth of them at a time.
/// The simpler kind wins unless another's waveform error is a tenth lower. Throws InputError if none can be fitted.
MillingCalibration calibrateMilling(const MillingCutter& cutter, std::vector<ReducedMillingCut> cuts,
                                    const MillingCalibrationOptions& options = {}, const Progress& progress = {});

/// The notes on the cuts, each said once with the cuts that it concerns.
std::vector<Message> millingNotes(const MillingCalibration& calibration);

/// A row for each kind, and one for each cut under one candidate. Errors are held out, and in %.
Table millingComparisonTable(const MillingCalibration& calibration);
Table millingCutTable(const MillingCalibration& calibration, std::size_t candidate);

}  // namespace swarf
