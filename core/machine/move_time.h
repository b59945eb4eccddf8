#pragma once

#include <span>
#include <vector>

#include "core/holes/hole.h"
#include "core/machine/machine.h"

// The moves that a hole takes beside cutting its depth, and their time.
namespace swarf {

enum class DrillCycle {
    Plain,      // G81
    Peck,       // G83: out to the retract plane after each peck
    ChipBreak,  // G73: back a little after each peck
};

/// How far above the last peck's bottom the next starts to feed: 0.01 in, as in LinuxCNC's own cycles.
inline constexpr double kPeckBackOffMm = 0.254;

/// From the R plane, `approach_mm` above the top face, to the bottom: with the pecks, and without the last retract.
/// Pecks count from R, as in LinuxCNC. Check: G83 from R2 to Z-10 by Q5 stops at Z-3 and Z-8, so it feeds
/// 2 + 2 × 0.254 mm through air, and its rapids are 2 × (5 + 10) - 2 × 0.254 mm.
HoleMoves cycleMoves(double approach_mm, double depth_mm, DrillCycle cycle, double peck_mm);

/// How many times a program of Swarf's feeds in one hole. A hole no deeper than one peck is drilled plainly, and a last
/// peck of under 0.01 mm is folded into the one before it.
long peckCount(double approach_mm, double depth_mm, DrillCycle cycle, double peck_mm);

/// The time that holes take beside cutting their depth and changing drills, from the first cut to the last.
struct IdleTimes {
    /// By hole: what is fed through air, and the rapids, waits and overhead.
    std::vector<double> air_feed_mm, fixed_s;
    double new_speed_s = 0;  // the spindle's dwell
    double new_drill_s = 0;  // up to the safe height and down again, and the dwell
};

/// As Swarf's program makes them: across at the clearance, down to R, the cycle, and back up. A hole with moves of its
/// own takes those instead. Each depth_mm is taken as the tip's, and a hole with no position has no travel across.
IdleTimes idleTimes(std::span<const Hole> holes, const MachineProfile& machine, DrillCycle cycle = DrillCycle::Plain,
                    double peck_mm = 0);

}  // namespace swarf
