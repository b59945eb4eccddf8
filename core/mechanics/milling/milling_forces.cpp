#include "core/mechanics/milling/milling_forces.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/message.h"
#include "core/base/text.h"

namespace swarf {
namespace milling {
namespace {

constexpr double kBurrShare = 0.8;
constexpr double kLeastPressingContrast = 0.05;

ToothForce plyForce(const MillingModel& model, const MillingCut& cut, double tooth_angle_deg, const PlyShare& ply) {
    const double chip_mm = chipThicknessMm(cut, tooth_angle_deg);
    return model.coefficients(cut, fibreCuttingAngleDeg(tooth_angle_deg, ply.angle_deg), chip_mm)
        .force(cut.depth_mm * ply.share, chip_mm);
}

void addTooth(MillingLoad& load, const MillingCutter& cutter, const ToothForce& force, double tooth_angle_deg) {
    const PlaneForce part = planeForce(force, tooth_angle_deg);
    load.force.x_n += part.x_n;
    load.force.y_n += part.y_n;
    load.torque_nm += force.tangential_n * cutter.diameter_mm / 2000;
}

std::vector<MillingArc> burrArcs(const MillingRevolution& revolution, const MillingArc& arc) {
    const std::vector<double>& angles = revolution.angle_deg;
    const std::size_t first = std::ranges::lower_bound(angles, arc.entry_deg) - angles.begin();
    const std::size_t end = std::ranges::lower_bound(angles, arc.exit_deg) - angles.begin();
    if (first == end) return {};
    const std::vector<double>& pressing = revolution.outer_pressing_n_mm;
    const auto [least, most] = std::minmax_element(pressing.begin() + first, pressing.begin() + end);
    if (*most <= 0 || *most - *least < kLeastPressingContrast * *most) return {};
    const double threshold = std::lerp(*least, *most, kBurrShare), half_step = angles.front();
    std::vector<MillingArc> arcs;
    for (std::size_t i = first; i < end; ++i) {
        if (pressing[i] < threshold) continue;
        if (i == first || pressing[i - 1] < threshold) arcs.push_back({angles[i] - half_step, 0});
        arcs.back().exit_deg = angles[i] + half_step;
    }
    return arcs;
}

std::vector<Message> cautionsFor(const MillingModel& model, const MillingCut& cut) {
    if (!model.evidence) return {};
    const MillingEvidence& evidence = *model.evidence;
    std::vector<Message> cautions;
    const auto check = [&](std::string_view what, double value, const MillingRange& range, std::string_view unit) {
        if (value >= 0.99 * range.least && value <= 1.01 * range.greatest) return;
        const Message tried = range.least == range.greatest ? message("only at {}", Amount(range.least, unit))
                                                            : "from " + amountRange(range.least, range.greatest, unit);
        cautions.push_back(message("the {} is extrapolated: it was calibrated {}", what, tried));
    };
    // The friction only splits the force into its parts, so it does not make another cutter.
    if (const MillingCutter& tried = evidence.cutter, &used = model.cutter;
        std::abs(used.diameter_mm / tried.diameter_mm - 1) > 0.01 || used.teeth != tried.teeth ||
        used.rake_deg != tried.rake_deg) {
        cautions.push_back(
            message("it was calibrated on another cutter (Ø{}, {} {}, {}° rake), so its stated error does not "
                    "hold; calibrate again with this one",
                    Amount(tried.diameter_mm, "mm"), tried.teeth, tried.teeth == 1 ? "tooth" : "teeth",
                    formatNumber(tried.rake_deg)));
    }
    check("speed", cut.rpm, evidence.rpm, "rpm");
    check("feed", cut.feed_mm_tooth, evidence.feed_mm_tooth, "mm/tooth");
    check("depth", cut.depth_mm, evidence.depth_mm, "mm");
    if (!evidence.follows_fibres && !cut.plies_deg.empty()) {
        cautions.emplace_back("the calibration had no cut on a single ply direction, so the ply angles change nothing");
    } else if (plyShares(cut).size() > 1 && !evidence.lay_up_fitted) {
        cautions.emplace_back("the calibration had no cut on a lay-up, so its two correction factors are left at 1");
    }
    if (evidence.fibres && cut.plies_deg.empty())
        cautions.emplace_back("the calibration was on a material with fibres");
    return cautions;
}

}  // namespace
}  // namespace milling

ToothForce millingToothForce(const MillingModel& model, const MillingCut& cut, double tooth_angle_deg) {
    const std::vector<PlyShare> plies = plyShares(cut);
    ToothForce sum;
    for (const PlyShare& ply : plies) {
        const ToothForce force = milling::plyForce(model, cut, tooth_angle_deg, ply);
        sum.tangential_n += force.tangential_n;
        sum.radial_n += force.radial_n;
    }
    if (plies.size() == 1) return sum;
    return {sum.tangential_n * model.lay_up_factors[0], sum.radial_n * model.lay_up_factors[1]};
}

MillingLoad millingLoadAt(const MillingModel& model, const MillingCut& cut, double angle_deg) {
    MillingLoad load;
    for (const double tooth_deg : cuttingTeeth(model.cutter.teeth, millingArc(model.cutter, cut), angle_deg)) {
        milling::addTooth(load, model.cutter, millingToothForce(model, cut, tooth_deg), tooth_deg);
    }
    return load;
}

MillingRevolution predictMilling(const MillingModel& model, const MillingCut& cut, std::size_t steps) {
    checkMillingCut(model.cutter, cut);
    // With a whole number of steps between teeth, every tooth repeats the forces of the first.
    const auto teeth = static_cast<std::size_t>(model.cutter.teeth);
    const std::size_t pitch = (steps + teeth - 1) / teeth;
    const auto count = static_cast<double>(pitch * teeth);
    const MillingArc arc = millingArc(model.cutter, cut);
    const PlyShare outer{plyShares(cut).front().angle_deg, 1 / cut.depth_mm};
    MillingRevolution revolution{.cautions = milling::cautionsFor(model, cut)};
    std::vector<MillingLoad> loads(pitch);
    for (std::size_t i = 0; i < pitch * teeth; ++i) {
        const double angle = revolution.angle_deg.emplace_back(360 * (static_cast<double>(i) + 0.5) / count);
        const bool cutting = angle >= arc.entry_deg && angle < arc.exit_deg;
        const ToothForce force = cutting ? millingToothForce(model, cut, angle) : ToothForce{};
        const ToothForceParts parts = splitToothForce(model.cutter, force);
        revolution.tangential_n.push_back(force.tangential_n);
        revolution.radial_n.push_back(force.radial_n);
        revolution.cutting_n.push_back(parts.cutting_n);
        revolution.pressing_n.push_back(parts.pressing_n);
        revolution.outer_pressing_n_mm.push_back(
            cutting ? splitToothForce(model.cutter, milling::plyForce(model, cut, angle, outer)).pressing_n : 0);
        milling::addTooth(loads[i % pitch], model.cutter, force, angle);
    }
    for (std::size_t i = 0; i < pitch * teeth; ++i) {
        const MillingLoad& load = loads[i % pitch];
        revolution.fx_n.push_back(load.force.x_n);
        revolution.fy_n.push_back(load.force.y_n);
        revolution.torque_nm.push_back(load.torque_nm);
        revolution.mean.x_n += load.force.x_n / count;
        revolution.mean.y_n += load.force.y_n / count;
        revolution.mean_torque_nm += load.torque_nm / count;
        revolution.peak_force_n = std::max(revolution.peak_force_n, std::hypot(load.force.x_n, load.force.y_n));
    }
    revolution.mean_power_kw = revolution.mean_torque_nm * cut.rpm * 2 * std::numbers::pi / 60000;
    if (!cut.plies_deg.empty() && (!model.evidence || model.evidence->follows_fibres))
        revolution.burr_arcs = milling::burrArcs(revolution, arc);
    return revolution;
}

std::string describeBurrArcs(const MillingRevolution& revolution) {
    std::vector<std::string> arcs;
    for (const MillingArc& arc : revolution.burr_arcs)
        arcs.push_back(fmt::format("{:.0f}° to {:.0f}°", arc.entry_deg, arc.exit_deg));
    if (arcs.empty()) return "No tooth angle stands out for burrs.";
    return fmt::format("Burrs and tears are likeliest at tooth angles of {}, where the outer ply is pressed hardest.",
                       join(arcs, " and "));
}

Table millingRevolutionTable(const MillingRevolution& revolution) {
    return {.name = "Milling forces",
            .columns = {{"Tooth angle", "°", Role::Input, revolution.angle_deg},
                        {"Fx", "N", Role::Response, revolution.fx_n},
                        {"Fy", "N", Role::Response, revolution.fy_n},
                        {"Torque", "N·m", Role::Response, revolution.torque_nm},
                        {"Tangential force", "N", Role::Response, revolution.tangential_n},
                        {"Radial force", "N", Role::Response, revolution.radial_n},
                        {"Net cutting force", "N", Role::Response, revolution.cutting_n},
                        {"Pressing force", "N", Role::Response, revolution.pressing_n},
                        {"Pressing on the outer ply", "N/mm", Role::Response, revolution.outer_pressing_n_mm}}};
}

Table millingCoefficientTable(const MillingModel& model, const MillingCut& cut, double step_deg) {
    Table table{
        .name = "Milling coefficients",
        .columns = {{"Fibre cutting angle", "°"}, {"KSt", "MPa"}, {"KSr", "MPa"}, {"KBt", "N/mm"}, {"KBr", "N/mm"}}};
    for (int step = 0; step * step_deg <= 180; ++step) {
        const MillingCoefficients k =
            model.coefficients(cut, step * step_deg, 2 * cut.feed_mm_tooth / std::numbers::pi);
        const std::array row{step * step_deg, k.kst_n_mm2, k.ksr_n_mm2, k.kbt_n_mm, k.kbr_n_mm};
        for (std::size_t i = 0; i < row.size(); ++i) table.columns[i].numbers.push_back(row[i]);
    }
    return table;
}

}  // namespace swarf
