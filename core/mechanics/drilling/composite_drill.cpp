#include "core/mechanics/drilling/composite_drill.h"

#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mechanics/drilling/drill_edges.h"

namespace swarf {
namespace {

template <auto Part, auto Field>
double& drillField(CompositeDrillModel& model) {
    return model.*Part.*Field;
}
template <auto Field>
constexpr auto kOfDrill = drillField<&CompositeDrillModel::drill, Field>;
template <auto Field>
constexpr auto kOfPlate = drillField<&CompositeDrillModel::plate, Field>;
template <auto Field>
constexpr auto kOfExit = drillField<&CompositeDrillModel::exit_plies, Field>;

// clang-format off
constexpr DrillParameter kDrillParameters[] = {
    {"diameter_mm", "Diameter", "mm", "Drill", 0.01, 1000, 1, 20, kOfDrill<&TwistDrill::diameter_mm>},
    {"point_angle_deg", "Point angle", "°", "Drill", 1, 179, 60, 160, kOfDrill<&TwistDrill::point_angle_deg>},
    {"web_mm", "Web thickness", "mm", "Drill", 1e-4, 1000, 0.1, 4, kOfDrill<&TwistDrill::web_mm>},
    {"chisel_angle_deg", "Chisel edge angle", "°", "Drill", 1, 179, 100, 145, kOfDrill<&TwistDrill::chisel_angle_deg>},
    {"helix_angle_deg", "Helix angle", "°", "Drill", 0, 60, 0, 45, kOfDrill<&TwistDrill::helix_angle_deg>},
    {"clearance_angle_deg", "Clearance angle", "°", "Drill", 0, 60, 4, 20, kOfDrill<&TwistDrill::clearance_angle_deg>},
    {"edge_radius_mm", "Edge radius", "mm", "Drill", 0, 1, 0, 0.03, kOfDrill<&TwistDrill::edge_radius_mm>},
    {"thickness_mm", "Plate thickness", "mm", "Plate", 0.01, 1000, 0.5, 25, kOfPlate<&CompositePlate::thickness_mm>},
    {"felt_share", "Felt share of each ply", "", "Material", 0, 1, 0, 1, kOfPlate<&CompositePlate::felt_share>},
    {"shear_across_mpa", "Shear across fibres", "MPa", "Material", 0.01, 1e5, 20, 400,
     kOfPlate<&CompositePlate::shear_across_mpa>},
    {"shear_along_mpa", "Shear along fibres", "MPa", "Material", 0.01, 1e5, 5, 120,
     kOfPlate<&CompositePlate::shear_along_mpa>},
    {"shear_chisel_mpa", "Shear under chisel", "MPa", "Material", 0.01, 1e5, 20, 400,
     kOfPlate<&CompositePlate::shear_chisel_mpa>},
    {"friction_angle_deg", "Rake friction angle", "°", "Material", 0, 60, 0, 60,
     kOfPlate<&CompositePlate::friction_angle_deg>},
    {"friction", "Flank friction", "", "Material", 0, 2, 0, 0.6, kOfPlate<&CompositePlate::friction>},
    {"modulus_mpa", "Modulus across fibres", "MPa", "Material", 1, 1e7, 2000, 30000,
     kOfPlate<&CompositePlate::modulus_mpa>},
    {"poisson", "Poisson's ratio", "", "Material", 0, 0.499, 0, 0.49, kOfPlate<&CompositePlate::poisson>},
    {"pressing_share", "Pressing share", "", "Material", 0, 10, 0, 1, kOfPlate<&CompositePlate::pressing_share>},
    {"rebound_share", "Rebound share", "", "Material", 0, 10, 0, 1, kOfPlate<&CompositePlate::rebound_share>},
    {"uncut_mm", "Uncut thickness", "mm", "Delamination", 1e-3, 100, 0.05, 1.5, kOfExit<&ExitPlies::uncut_mm>},
    {"toughness_n_mm", "Mode I toughness", "N/mm", "Delamination", 1e-4, 100, 0.05, 2,
     kOfExit<&ExitPlies::toughness_n_mm>},
    {"bending_modulus_mpa", "Bending modulus", "MPa", "Delamination", 1, 1e7, 10000, 200000,
     kOfExit<&ExitPlies::modulus_mpa>},
    {"bending_poisson", "Poisson's ratio in bending", "", "Delamination", 0, 0.499, 0, 0.49,
     kOfExit<&ExitPlies::poisson>},
};
// clang-format on

}  // namespace

TwistDrill TwistDrill::withDiameter(double new_diameter_mm) const {
    TwistDrill resized = *this;
    resized.web_mm *= new_diameter_mm / diameter_mm;
    resized.diameter_mm = new_diameter_mm;
    return resized;
}

std::span<const DrillParameter> drillParameters() { return kDrillParameters; }

void setDrillParameter(CompositeDrillModel& model, const DrillParameter& parameter, double value) {
    double& field = parameter.field(model);
    if (field == value) return;
    if (&field == &model.drill.diameter_mm && value > 0) model.drill = model.drill.withDiameter(value);
    if (parameter.group == "Material") model.thrust = model.torque = std::nullopt;
    field = value;
}

void checkDrillModel(const CompositeDrillModel& model) {
    for (const DrillParameter& parameter : kDrillParameters) {
        const double value = parameter.valueIn(model);
        if (value >= parameter.least && value <= parameter.greatest) continue;
        reject("{}{} must be from {}, not {}", parameter.label, OptionName(parameter.key).asAside(),
               amountRange(parameter.least, parameter.greatest, parameter.unit),
               Amount(value, parameter.unit).withoutUnit());
    }
    if (model.exit_plies.uncut_mm > model.plate.thickness_mm) {
        reject("The uncut thickness, {}, is more than the plate's {}; give that of the last ply or two",
               Amount(model.exit_plies.uncut_mm, "mm"), Amount(model.plate.thickness_mm, "mm"));
    }
    const double chisel_mm = 2 * drilling::chiselHalfLengthMm(model.drill);
    if (chisel_mm >= model.drill.diameter_mm) {
        reject(
            "A {} web at a {}° chisel edge angle makes a chisel edge {} long, which leaves no lips on a {} drill. "
            "Thin the web, or bring the angle nearer to 90°",
            Amount(model.drill.web_mm, "mm"), formatNumber(model.drill.chisel_angle_deg), Amount(chisel_mm, "mm"),
            Amount(model.drill.diameter_mm, "mm"));
    }
    if (model.plate.shear_across_mpa < model.plate.shear_along_mpa) {
        reject("The shear strength across the fibres ({}) is below that along them ({}). Swap them, or raise the first",
               Amount(model.plate.shear_across_mpa, "MPa"), Amount(model.plate.shear_along_mpa, "MPa"));
    }
    if (model.plate.plies_deg.empty()) reject("The lay-up has no plies. Give their angles, such as 0,90,0");
    for (const double ply_deg : model.plate.plies_deg) {
        if (std::abs(ply_deg) <= 360) continue;
        reject("A ply angle must be from -360° to 360°, not {}", formatNumber(ply_deg));
    }
}

}  // namespace swarf
