#include "core/signal/air_level.h"

#include <algorithm>
#include <cmath>

#include "core/numerics/distributions.h"
#include "core/signal/statistics.h"

namespace swarf::signal {
namespace {

constexpr std::size_t kMostProbes = 2000;
constexpr double kFloorShare = 0.03;

/// A line under the probes, in the signal's sign times `sign`.
struct Floor {
    double sign = 1, level = 0, slope = 0;

    double heightOf(const std::vector<double>& probes, std::size_t i) const {
        return sign * probes[i] - level - slope * static_cast<double>(i);
    }
    std::vector<double> heights(const std::vector<double>& probes) const {
        std::vector<double> all(probes.size());
        for (std::size_t i = 0; i < all.size(); ++i) all[i] = heightOf(probes, i);
        return all;
    }
};

Floor floorWithSlope(const std::vector<double>& probes, double sign, double slope) {
    return {sign, sampleQuantile(Floor{sign, 0, slope}.heights(probes), kFloorShare), slope};
}

/// Quantile regression. Its loss is convex in the slope, so a ternary search finds it.
double supportingSlope(const std::vector<double>& probes, double sign, double range) {
    const auto loss = [&](double slope) {
        double sum = 0;
        for (const double height : floorWithSlope(probes, sign, slope).heights(probes)) {
            sum += height * (height < 0 ? kFloorShare - 1 : kFloorShare);
        }
        return sum;
    };
    double high = 2 * range / static_cast<double>(probes.size()), low = -high;
    for (int step = 0; step < 24; ++step) {
        const double third = (high - low) / 3;
        if (loss(low + third) < loss(high - third)) {
            high -= third;
        } else {
            low += third;
        }
    }
    return (low + high) / 2;
}

/// Air and steady cutting are both flat but for the drift, so that is the commonest slope.
double commonSlope(const std::vector<double>& probes) {
    const std::size_t lag = std::max<std::size_t>(1, probes.size() / 50);
    std::vector<double> slopes;
    for (std::size_t i = lag; i < probes.size(); ++i) {
        slopes.push_back((probes[i] - probes[i - lag]) / static_cast<double>(lag));
    }
    return medianOf(slopes);
}

/// Of three lines, the one that most probes lie on. The supporting line alone would lean on a cut that runs to the end.
Floor bestFloor(const std::vector<double>& probes, double sign) {
    const double range = sampleQuantile(probes, 0.999) - sampleQuantile(probes, 0.001);
    std::vector<Floor> floors;
    for (const double slope : {0.0, sign * commonSlope(probes), supportingSlope(probes, sign, range)}) {
        floors.push_back(floorWithSlope(probes, sign, slope));
    }
    return std::ranges::max(floors, {}, [&](const Floor& floor) {
        double support = 0;
        for (const double height : floor.heights(probes))
            support += std::exp(-std::abs(height) / (0.02 * range + 1e-300));
        return support;
    });
}

/// What speaks for a floor being the air, and not the tops of the cuts seen upside down.
struct AirEvidence {
    bool at_start = false, at_end = false;
    double roughness = 0, distance_from_zero = 0, height = 0;

    double votesAgainst(const AirEvidence& other) const {
        const bool near_zero = distance_from_zero < 0.1 * height && other.distance_from_zero > 0.5 * height;
        return (at_start ? 2 : 0) + (at_end ? 1.5 : 0) + (1.5 * roughness < other.roughness ? 2 : 0) +
               (near_zero ? 2 : 0) + (distance_from_zero < other.distance_from_zero ? 1 : 0);
    }
};

AirEvidence evidenceFor(const Floor& floor, const std::vector<double>& probes, const std::vector<double>& roughness) {
    const std::vector<double> heights = floor.heights(probes);
    const double height = std::ranges::max(heights);
    std::vector<double> shakes, levels;
    for (std::size_t i = 0; i < heights.size(); ++i) {
        if (heights[i] > 0.25 * height) continue;
        shakes.push_back(roughness[i]);
        levels.push_back(probes[i]);
    }
    return {heights.front() < 0.3 * height, heights.back() < 0.3 * height, medianOf(shakes), std::abs(medianOf(levels)),
            height};
}

}  // namespace

std::vector<double> heightAboveAir(const std::vector<double>& levels, const std::vector<double>& roughness) {
    const std::size_t stride = levels.size() / kMostProbes + 1;
    std::vector<double> probes, shakes;
    for (std::size_t i = 0; i < levels.size(); i += stride) {
        probes.push_back(levels[i]);
        shakes.push_back(roughness[i]);
    }
    const Floor below = bestFloor(probes, 1), above = bestFloor(probes, -1);
    const AirEvidence for_below = evidenceFor(below, probes, shakes), for_above = evidenceFor(above, probes, shakes);
    Floor air = for_below.votesAgainst(for_above) >= for_above.votesAgainst(for_below) ? below : above;
    air.slope /= static_cast<double>(stride);
    return air.heights(levels);
}

}  // namespace swarf::signal
