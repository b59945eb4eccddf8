#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json.h"

// What the composite drilling model is told. Every default is illustrative, not measured.
namespace swarf {

/// A twist drill with two straight lips.
struct TwistDrill {
    double diameter_mm = 6;
    double point_angle_deg = 118.8;
    double web_mm = 0.9;  // the whole thickness
    double chisel_angle_deg = 125;
    double helix_angle_deg = 30;  // at the rim
    double clearance_angle_deg = 10;
    double edge_radius_mm = 0.002;

    /// The same drill in another size: the web grows with the diameter.
    TwistDrill withDiameter(double new_diameter_mm) const;
    bool operator==(const TwistDrill&) const = default;
};

struct CompositePlate {
    double thickness_mm = 6;
    std::vector<double> plies_deg = {0, 90, 0, 90, 0, 90, 0};  // of equal thickness, from the top
    double felt_share = 0;                                     // the lower part of each ply that is matrix only
    double shear_across_mpa = 90;
    double shear_along_mpa = 20;
    double shear_chisel_mpa = 90;
    double friction_angle_deg = 30;  // on the rake face
    double friction = 0.15;          // on the nose and the flank
    double modulus_mpa = 10000;      // across the fibres
    double poisson = 0.25;
    double pressing_share = 0.35;  // of the elastic load under the nose
    double rebound_share = 0.35;   // of the modulus, behind the edge

    bool operator==(const CompositePlate&) const = default;
};

/// The last plies under the drill, which the thrust pushes out.
struct ExitPlies {
    double uncut_mm = 0.25;
    double toughness_n_mm = 0.2;  // G_Ic
    double modulus_mpa = 70000;   // in bending
    double poisson = 0.3;

    bool operator==(const ExitPlies&) const = default;
};

/// Factors on the parts of thrust or of torque. Steady readings can tell no more than these two apart.
struct DrillScale {
    double cutting = 1;  // the chisel edge and chipping, which grow with the feed
    double edge = 1;     // pressing and bouncing

    bool operator==(const DrillScale&) const = default;
};

/// Factors fitted to measurements, and how well they predicted conditions that they were not fitted to.
struct DrillCalibration {
    DrillScale scale;
    std::string source;
    bool simulated = false;
    std::size_t conditions = 0;
    double held_out_rmse = 0, baseline_rmse = 0;         // N or N·m; the baseline predicts the mean
    double held_out_share = 0;                           // root mean square of measured / predicted - 1
    std::array<double, 2> feed_mm_rev{}, diameter_mm{};  // least and greatest tried

    /// Whether it clearly beats predicting the mean.
    bool useful() const { return held_out_rmse < 0.8 * baseline_rmse; }
    bool operator==(const DrillCalibration&) const = default;
};

struct CompositeDrillModel {
    TwistDrill drill;
    CompositePlate plate;
    ExitPlies exit_plies;
    std::optional<DrillCalibration> thrust, torque;  // absent: uncalibrated, which must be said beside every result

    bool operator==(const CompositeDrillModel&) const = default;
};

/// One number of the model: its key in the file, its flag and its field in the form.
struct DrillParameter {
    std::string_view key, label, unit;
    std::string_view group;  // "Drill", "Plate", "Material" or "Delamination"
    double least, greatest;  // accepted
    double usual_least, usual_greatest;
    double& (*field)(CompositeDrillModel&);

    double valueIn(CompositeDrillModel model) const { return field(model); }
};

std::span<const DrillParameter> drillParameters();

/// Sets a value as a user means it: the web grows with the diameter, and a change of material drops the calibration,
/// whose factors belong to the constants that they were fitted with.
void setDrillParameter(CompositeDrillModel& model, const DrillParameter& parameter, double value);
/// Throws InputError that names the impossible value.
void checkDrillModel(const CompositeDrillModel& model);

Json toJson(const CompositeDrillModel& model);
/// Keys that are left out keep their defaults.
CompositeDrillModel compositeDrillModelFromJson(const JsonView& json);
CompositeDrillModel readCompositeDrillModel(const std::filesystem::path& path);

}  // namespace swarf
