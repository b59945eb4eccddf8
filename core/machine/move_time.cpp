#include "core/machine/move_time.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace swarf {
namespace {

constexpr double kLeastLastPeckMm = 0.01;

double peckBreaks(double stroke_mm, double peck_mm) {
    constexpr double kRoundingShare = 1e-9;  // a stroke of whole pecks ends with a whole one
    return std::max(0.0, std::ceil(stroke_mm / peck_mm - kRoundingShare) - 1);
}

HoleMoves writtenCycleMoves(double approach_mm, double depth_mm, DrillCycle cycle, double peck_mm) {
    if (peckCount(approach_mm, depth_mm, cycle, peck_mm) == 1) return {.air_feed_mm = approach_mm};
    return cycleMoves(approach_mm, depth_mm - kLeastLastPeckMm, cycle, peck_mm);
}

}  // namespace

HoleMoves cycleMoves(double approach_mm, double depth_mm, DrillCycle cycle, double peck_mm) {
    if (cycle == DrillCycle::Plain || !(peck_mm > 0)) return {.air_feed_mm = approach_mm};
    const double breaks = peckBreaks(approach_mm + depth_mm, peck_mm);
    const double backed_off_mm = breaks * kPeckBackOffMm;
    if (cycle == DrillCycle::ChipBreak) return {approach_mm + backed_off_mm, backed_off_mm};
    // Break k goes out by k pecks, and back by that less the back-off. Tiny pecks at first back off to above R.
    const double above_r = std::min(breaks, std::floor(kPeckBackOffMm / peck_mm));
    const double above_r_mm = above_r * (kPeckBackOffMm - peck_mm * (above_r + 1) / 2);
    return {approach_mm + backed_off_mm, peck_mm * breaks * (breaks + 1) - backed_off_mm + 2 * above_r_mm};
}

long peckCount(double approach_mm, double depth_mm, DrillCycle cycle, double peck_mm) {
    if (cycle == DrillCycle::Plain || !(peck_mm > 0) || depth_mm - kLeastLastPeckMm <= peck_mm) return 1;
    return 1 + std::lround(peckBreaks(approach_mm + depth_mm - kLeastLastPeckMm, peck_mm));
}

IdleTimes idleTimes(std::span<const Hole> holes, const MachineProfile& machine, DrillCycle cycle, double peck_mm) {
    IdleTimes idle;
    std::optional<HolePosition> last;
    for (const Hole& hole : holes) {
        HoleMoves moves = writtenCycleMoves(machine.retract_mm, hole.depth_mm, cycle, peck_mm);
        if (&hole != &holes.front()) moves.rapid_mm += machine.clearance_mm - machine.retract_mm;
        if (&hole != &holes.back()) moves.rapid_mm += hole.depth_mm + machine.clearance_mm;
        if (hole.position) {
            if (last) moves.rapid_mm += std::hypot(hole.position->x_mm - last->x_mm, hole.position->y_mm - last->y_mm);
            last = hole.position;
        }
        moves = hole.moves.value_or(moves);
        idle.air_feed_mm.push_back(moves.air_feed_mm);
        idle.fixed_s.push_back(60 * moves.rapid_mm / machine.rapid_mm_min + moves.wait_s + machine.overhead_s_per_hole);
    }
    // A copy of a shop's program gains no dwell, and changes drills in its own way.
    if (std::ranges::all_of(holes, [](const Hole& hole) { return hole.moves.has_value(); })) return idle;
    idle.new_speed_s = machine.spindle_dwell_s;
    idle.new_drill_s = 60 * 2 * (machine.safe_mm - machine.clearance_mm) / machine.rapid_mm_min + idle.new_speed_s;
    return idle;
}

}  // namespace swarf
