#pragma once

#include "core/holes/hole.h"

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

}  // namespace swarf
