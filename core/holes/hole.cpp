#include "core/holes/hole.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>

#include "core/base/error.h"
#include "core/base/text.h"

namespace swarf {
namespace {

/// Drawings give one size with differences in the last digits. Drills are never this close.
constexpr double kDrawingNoiseMm = 0.002;

}  // namespace

std::vector<HoleSize> holeSizes(std::span<const Hole> holes) {
    std::vector<double> diameters;
    for (const Hole& hole : holes) {
        if (hole.diameter_mm) diameters.push_back(*hole.diameter_mm);
    }
    std::ranges::sort(diameters);
    std::vector<HoleSize> sizes;
    for (const double diameter : diameters) {
        if (sizes.empty() || diameter - *sizes.back().diameter_mm > kDrawingNoiseMm) sizes.push_back({diameter});
        ++sizes.back().count;
    }
    if (diameters.size() < holes.size()) sizes.push_back({std::nullopt, holes.size() - diameters.size()});
    return sizes;
}

Message describeSizes(std::span<const HoleSize> sizes) {
    constexpr std::size_t kMostListed = 20;
    std::vector<Message> parts;
    for (const HoleSize& size : sizes.first(std::min(sizes.size(), kMostListed))) {
        const Message name = size.diameter_mm ? message("Ø{}", Amount(*size.diameter_mm, "mm", 5)) : "unknown size";
        parts.push_back(message("{} × {}", name, size.count));
    }
    if (sizes.size() > kMostListed) parts.push_back(fmt::format("and {} more sizes", sizes.size() - kMostListed));
    return join(parts);
}

std::vector<Hole> pickByDiameter(std::span<const Hole> holes, double diameter_mm) {
    const auto gap = [](const Hole& hole, double size) { return std::abs(hole.diameter_mm.value_or(HUGE_VAL) - size); };
    const auto nearest = std::ranges::min_element(holes, {}, [&](const Hole& hole) { return gap(hole, diameter_mm); });
    if (nearest == holes.end() || gap(*nearest, diameter_mm) > kSameDiameterMm) return {};
    std::vector<Hole> picked;
    std::ranges::copy_if(holes, std::back_inserter(picked),
                         [&](const Hole& hole) { return gap(hole, *nearest->diameter_mm) <= kDrawingNoiseMm; });
    return picked;
}

std::optional<HoleExtents> extentsOf(std::span<const Hole> holes) {
    std::optional<HoleExtents> box;
    for (const Hole& hole : holes) {
        if (!hole.position) continue;
        const HolePosition at = *hole.position;
        if (!box) box = HoleExtents{at, at};
        box->least = {std::min(box->least.x_mm, at.x_mm), std::min(box->least.y_mm, at.y_mm)};
        box->greatest = {std::max(box->greatest.x_mm, at.x_mm), std::max(box->greatest.y_mm, at.y_mm)};
    }
    return box;
}

double drillPointLength(double diameter_mm, double point_angle_deg) {
    if (!(point_angle_deg >= 30 && point_angle_deg <= 180)) {
        reject("a drill's point angle is from 30° to 180°, not {}°", formatNumber(point_angle_deg));
    }
    return diameter_mm / 2 * std::tan((180 - point_angle_deg) * std::numbers::pi / 360);
}

double tipDepth(const Hole& hole, double drill_diameter_mm, double point_angle_deg) {
    return hole.depth_mm + (hole.through ? drillPointLength(drill_diameter_mm, point_angle_deg) : 0);
}

double pathLength(std::span<const Hole> holes) {
    double length_mm = 0;
    std::optional<HolePosition> last;
    for (const Hole& hole : holes) {
        if (!hole.position) continue;
        if (last) length_mm += std::hypot(hole.position->x_mm - last->x_mm, hole.position->y_mm - last->y_mm);
        last = hole.position;
    }
    return length_mm;
}

}  // namespace swarf
