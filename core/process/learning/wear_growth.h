#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "core/process/process.h"

namespace swarf::drilling {

/// A learned wear rate is held at nodes that crowd towards zero, where the run-in is.
inline constexpr std::size_t kWearCells = 24;

inline double wearAtNode(std::size_t node, double top_mm) {
    const double root = static_cast<double>(node) / kWearCells;
    return top_mm * root * root;
}

/// Where a wear lies among the nodes. Past the top it counts as the top.
struct WearCell {
    WearCell(double wear_mm, double top_mm)
        : node(std::min(static_cast<std::size_t>(std::sqrt(wear_mm / top_mm) * kWearCells), kWearCells - 1)),
          share(std::min(
              1.0, (wear_mm - wearAtNode(node, top_mm)) / (wearAtNode(node + 1, top_mm) - wearAtNode(node, top_mm)))) {}

    std::size_t node;
    double share;
};

/// The wear after `depth_mm` more. Between nodes the log of the rate is linear in wear, dw/dl = r e^(k w), which has
/// the exact solution w = -ln(1 - k r l) / k; past the top the rate stays level.
/// `ln_rate(node)` gives the logarithm of mm per mm. `passed(node, share, depth_mm)` hears of each stretch drilled.
template <class LnRate, class Passed>
double growWear(double wear_mm, double depth_mm, double top_mm, const LnRate& ln_rate, const Passed& passed) {
    std::size_t node = WearCell(wear_mm, top_mm).node;
    double low = ln_rate(node);
    for (; node < kWearCells; ++node) {
        const double from = wearAtNode(node, top_mm), to = wearAtNode(node + 1, top_mm), high = ln_rate(node + 1);
        if (wear_mm < to) {
            const double steepness = std::abs(high - low) < 1e-9 ? 1e-9 : (high - low) / (to - from);
            const double pace = steepness * std::exp(low + steepness * (wear_mm - from));
            const double reached = pace * depth_mm < 1 ? wear_mm - std::log1p(-pace * depth_mm) / steepness : to;
            const double end = std::min(reached, to);
            const double used =
                end < to ? depth_mm : std::min(depth_mm, -std::expm1(steepness * (wear_mm - to)) / pace);
            passed(node, ((wear_mm + end) / 2 - from) / (to - from), used);
            if (end < to) return end;
            wear_mm = to;
            depth_mm -= used;
        }
        low = high;
    }
    passed(kWearCells - 1, 1.0, depth_mm);
    return std::min(wear_mm + std::exp(low) * depth_mm, kRuinedWearMm);
}

template <class LnRate>
double growWear(double wear_mm, double depth_mm, double top_mm, const LnRate& ln_rate) {
    return growWear(wear_mm, depth_mm, top_mm, ln_rate, [](std::size_t, double, double) {});
}

/// The depth that takes the wear from a node to the next.
inline double depthAcrossCell(std::size_t node, double top_mm, std::span<const double> ln_rates) {
    const double rise = ln_rates[node + 1] - ln_rates[node];
    const double level_mm = (wearAtNode(node + 1, top_mm) - wearAtNode(node, top_mm)) * std::exp(-ln_rates[node]);
    return std::abs(rise) < 1e-9 ? level_mm : level_mm * -std::expm1(-rise) / rise;
}

/// The depth that takes a new drill to this wear: the inverse of growWear.
inline double depthToWear(double wear_mm, double top_mm, std::span<const double> ln_rates) {
    const WearCell cell(wear_mm, top_mm);
    double depth_mm = std::max(0.0, wear_mm - top_mm) * std::exp(-ln_rates[kWearCells]);
    for (std::size_t node = 0; node < cell.node; ++node) depth_mm += depthAcrossCell(node, top_mm, ln_rates);
    const double rise = ln_rates[cell.node + 1] - ln_rates[cell.node];
    const double part = std::abs(rise) < 1e-9 ? cell.share : std::expm1(-rise * cell.share) / std::expm1(-rise);
    return depth_mm + part * depthAcrossCell(cell.node, top_mm, ln_rates);
}

}  // namespace swarf::drilling
