#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/json.h"
#include "core/mechanics/milling/milling_cut.h"
#include "core/models/bp_network.h"

namespace swarf {

struct MillingKind {
    std::string_view id, label;  // the id is the flag's value and the tag in saved files
    bool network = false, edge_force = true;
};

/// The simpler first.
inline constexpr MillingKind kMillingKinds[] = {
    {"fourier", "Fourier series", false, true},
    {"fourier-no-edge", "Fourier series, no edge force", false, false},
    {"network", "BP network", true, true},
    {"network-no-edge", "BP network, no edge force", true, false},
};

/// The least and the greatest value that a calibration saw.
struct MillingRange {
    double least = 0, greatest = 0;

    double clamp(double value) const { return std::clamp(value, least, greatest); }
    bool operator==(const MillingRange&) const = default;
};

/// What a model was calibrated on, and how well it did on cuts that it had not seen.
struct MillingEvidence {
    std::size_t cuts = 0;
    bool simulated = false;
    bool fibres = true;          // false if no cut had any
    bool follows_fibres = true;  // false if every cut was of a lay-up or had no fibres
    bool lay_up_fitted = false;
    MillingRange rpm, feed_mm_tooth, depth_mm, chip_mm;
    std::optional<double> held_out_waveform_error, held_out_mean_error;  // as shares
    MillingCutter cutter;  // of the recorded cuts; the model's own may have been changed since

    bool operator==(const MillingEvidence&) const = default;
};

/// The four coefficients as functions of the fibre cutting angle θ.
struct MillingModel {
    MillingKind kind = kMillingKinds[0];
    MillingCutter cutter;
    /// KSt, KSr, KBt and KBr, each as k0, a1, b1, a2... of k0 + Σ (a_m cos 2mθ + b_m sin 2mθ). The defaults only
    /// illustrate the shape: they come from no measurement.
    std::array<std::vector<double>, 4> series = {{{250, -100, 50}, {32.5, -13, 6.5}, {5.2, 0.78, -1.3}, {40, 6, -10}}};
    /// In place of the series: from depth, speed, θ and chip thickness to the four, or to KSt and KSr alone.
    std::optional<BpNetwork> network;
    /// On the tangential and the radial sum over the plies, where there are several directions.
    std::array<double, 2> lay_up_factors = {1, 1};
    std::optional<MillingEvidence> evidence;  // empty while uncalibrated

    /// The network is asked only inside the ranges that it was trained on.
    MillingCoefficients coefficients(const MillingCut& cut, double fibre_angle_deg, double chip_mm) const;
};

/// 1, cos 2θ, sin 2θ, cos 4θ... to `count` terms.
std::vector<double> fibreHarmonics(double fibre_angle_deg, std::size_t count);

/// A slot in the middle of what the model was calibrated on, or the default cut.
MillingCut typicalMillingCut(const MillingModel& model);

/// One line on how far to trust it: that it is uncalibrated, or on what it was calibrated and with what error.
std::string describeMillingModel(const MillingModel& model);

Json toJson(const MillingModel& model);
MillingModel millingModelFromJson(const JsonView& json);
MillingModel readMillingModel(const std::filesystem::path& path);

Json toJson(const MillingCut& cut);
MillingCut millingCutFromJson(const JsonView& json);

}  // namespace swarf
