#pragma once

#include <optional>
#include <stop_token>

#include "core/base/units.h"

namespace swarf::gcode {

/// What a program may leave open.
struct Options {
    std::optional<UnitSystem> units;       // until its own G20 or G21
    std::optional<double> top_mm;          // the Z of the top face
    std::optional<bool> least_increments;  // X10 with no point is 0.010 mm or 0.0010 in, not 10
    std::stop_token stop = {};             // ends the reading with Cancelled
};

}  // namespace swarf::gcode
