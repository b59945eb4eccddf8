#include "core/holes/move_time.h"

#include <algorithm>
#include <cmath>

namespace swarf {

HoleMoves cycleMoves(double approach_mm, double depth_mm, DrillCycle cycle, double peck_mm) {
    if (cycle == DrillCycle::Plain || !(peck_mm > 0)) return {.air_feed_mm = approach_mm};
    constexpr double kRoundingShare = 1e-9;  // a stroke of whole pecks ends with a whole one
    const double breaks = std::max(0.0, std::ceil((approach_mm + depth_mm) / peck_mm - kRoundingShare) - 1);
    const double backed_off_mm = breaks * kPeckBackOffMm;
    if (cycle == DrillCycle::ChipBreak) return {approach_mm + backed_off_mm, backed_off_mm};
    // Break k goes out by k pecks, and back by that less the back-off. Tiny pecks at first back off to above R.
    const double above_r = std::min(breaks, std::floor(kPeckBackOffMm / peck_mm));
    const double above_r_mm = above_r * (kPeckBackOffMm - peck_mm * (above_r + 1) / 2);
    return {approach_mm + backed_off_mm, peck_mm * breaks * (breaks + 1) - backed_off_mm + 2 * above_r_mm};
}

}  // namespace swarf
