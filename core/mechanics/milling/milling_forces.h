#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/base/message.h"
#include "core/data/table.h"
#include "core/mechanics/milling/milling_model.h"

namespace swarf {

/// On a tooth that is cutting: the sum over the plies, times the model's factors where there are several directions.
ToothForce millingToothForce(const MillingModel& model, const MillingCut& cut, double tooth_angle_deg);

/// The sum over all the teeth that cut while one stands at `angle_deg`.
struct MillingLoad {
    PlaneForce force;
    double torque_nm = 0;
};
MillingLoad millingLoadAt(const MillingModel& model, const MillingCut& cut, double angle_deg);

/// One revolution, at the middle of each of its steps.
struct MillingRevolution {
    std::vector<double> angle_deg, fx_n, fy_n, torque_nm;
    /// Of the one tooth at that angle, and zero outside the cut.
    std::vector<double> tangential_n, radial_n, cutting_n, pressing_n;
    /// On the outer ply, for each mm of its thickness. That ply has no support, so burrs and tears start there.
    std::vector<double> outer_pressing_n_mm;
    /// Where that is in the top fifth of its range. A ranking only: no threshold of damage is known.
    std::vector<MillingArc> burr_arcs;
    PlaneForce mean;
    double peak_force_n = 0, mean_torque_nm = 0, mean_power_kw = 0;
    std::vector<Message> cautions;  // where this cut leaves what the model was calibrated on
};

/// Throws InputError for an impossible cutter or cut.
MillingRevolution predictMilling(const MillingModel& model, const MillingCut& cut, std::size_t steps = 720);

/// One sentence on where burrs are likeliest, or on why no place stands out.
std::string describeBurrArcs(const MillingRevolution& revolution);

Table millingRevolutionTable(const MillingRevolution& revolution);

/// The fibre cutting angle, then KSt, KSr, KBt and KBr, for a chip of the cut's mean thickness in a slot.
Table millingCoefficientTable(const MillingModel& model, const MillingCut& cut, double step_deg);

}  // namespace swarf
