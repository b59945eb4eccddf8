#pragma once

#include <optional>

#include "core/gcode/block.h"

namespace swarf::gcode {

/// What an M code does on the machines that Swarf knows. Their builders assign all others as they please.
enum class MKind {
    Stop,       // M0: the operator may do anything, a change of tool too
    Flow,       // M1, the ends, and calls and returns
    Spindle,    // M3 to M5
    Orient,     // M19
    Change,     // M6
    CoolantOn,  // or air
    CoolantOff,
    Gear,      // M41 to M44 hold the spindle to one range of speeds
    Harmless,  // brakes, the chip conveyor, the override switches
    Unknown,
};

MKind kindOfM(double code);
/// On Okuma these say where a cycle returns to.
inline bool isOkumaLevel(double code) { return code >= 52 && code <= 54; }
/// The code that ends this coolant, where that is not M9.
std::optional<int> offCodeOf(int on_code);
/// Whether a comment of the block speaks of coolant or air.
bool speaksOfCoolant(const Block& block);

}  // namespace swarf::gcode
