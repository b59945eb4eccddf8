#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/base/message.h"
#include "core/data/table.h"
#include "core/mechanics/milling/milling_cut.h"
#include "core/signal/cuts.h"

namespace swarf {

/// The mean of the samples that fall in one 2° stretch of the tooth period.
struct MillingBin {
    double angle_deg = 0;
    PlaneForce force;
};

/// A recorded cut, boiled down to the average tooth.
struct ReducedMillingCut {
    std::string name;
    bool simulated = false;
    MillingCut cut;  // as programmed
    double true_rpm = 0;
    double start_angle_deg = 0;  // of a tooth at the recording's first sample, within one tooth period
    std::size_t revolutions = 0;
    std::vector<MillingBin> bins;
    PlaneForce mean;
    /// The difference between the most and the least loaded tooth, as a share of the average one's load.
    double run_out = 0;
    std::vector<Message> notes;
};

/// Finds the true speed within 2% of the programmed one, folds whole revolutions of steady cutting onto one tooth
/// period, and finds the tooth angle unless an encoder gives it. Throws InputError.
ReducedMillingCut reduceMillingCut(const SignalAnalysis& analysis, const MillingCutter& cutter, const MillingCut& cut,
                                   std::optional<double> start_angle_deg = {});

/// The force on the only tooth in the cut.
struct ToothReading {
    double angle_deg = 0;
    ToothForce force;
};

/// Whether every tooth is well inside or well outside the cut: 10° from where the chip vanishes, and 4° from any other
/// entry or exit. Nearer, a small error of angle or a slow dynamometer swamps the force.
bool isClearOfEdges(const MillingCutter& cutter, const MillingCut& cut, double angle_deg);

/// From the bins that are clear of the edges, and in which exactly one tooth cuts. By rising angle.
std::vector<ToothReading> toothReadings(const MillingCutter& cutter, const ReducedMillingCut& reduced);

/// For each of those: the angles, the chip, Ft, Fr, their cutting and pressing parts, and the four coefficients.
Table toothReadingTable(const MillingCutter& cutter, const std::vector<ReducedMillingCut>& cuts);

}  // namespace swarf
