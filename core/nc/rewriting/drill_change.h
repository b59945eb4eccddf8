#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/nc/rewriting/own_changes.h"
#include "core/nc/rewriting/survey.h"
#include "core/nc/rewriting/switches.h"

namespace swarf::nc {

/// A drill change to be put into someone else's program, before `hole`.
struct ChangeRequest {
    const RewrittenHole& hole;
    std::size_t line = 0, hole_number = 0;
    bool calls_tool = false, stops = false;
    bool cycle_goes_on = false;
    std::optional<double> height_mm;  // the user's, in place of the way home
    /// Where the tool may come down: above the hole itself, if the block that follows allows it. X and Y as programmed.
    std::optional<gcode::Point> next_place;
};

struct InsertedChange {
    std::vector<std::string> lines;
    /// Where they leave the tool: at the level that a cycle in force began from, so that G98 and G91 mean the same.
    double end_z = gcode::kUnknown;
    std::optional<double> room_mm;  // above the top face, where the tool does not go home
};

/// The lines that change the drill from the state `now`, as the program changes its own tools: up, change, across,
/// down. They restore every mode but a cycle. Throws InputError where that cannot be done safely.
InsertedChange drillChange(const ShopProgram& program, const OwnChanges& own, const gcode::Modes& now,
                           const Switches& switches, const ChangeRequest& request);

/// A length in the program's unit, with its point.
std::string lengthText(double mm, const gcode::Modes& modes);

}  // namespace swarf::nc
