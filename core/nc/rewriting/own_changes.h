#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/nc/rewriting/shop_program.h"
#include "core/nc/rewriting/understood.h"

// How a program changes its own tools, in a form that can be repeated anywhere.
namespace swarf::nc {

struct ChangeAction {
    enum class Kind {
        Up,       // Z alone goes home
        Across,   // X or Y goes to where tools are changed
        Cancel,   // G49, which is safe only at home
        Spindle,  // starts
        Offset,   // the length offset comes into force
        Coolant,
        Wait,
        Code,  // repeated as it stands
    };
    Kind kind = Kind::Code;
    std::string text;
    std::size_t line = 0;
    int m_code = 0;
    /// Of a move in the work's coordinates: the offset that it was made in, with no letters if none had been stated.
    std::optional<std::array<gcode::Word, 2>> work_offset = {};
    bool for_this_tool = false;  // a height with no length offset, which suits only the tool that went there
};

/// From a tool's last cut, or the start of the program, to a change or the end.
struct Leaving {
    std::vector<ChangeAction> actions;
    double height_z = gcode::kUnknown;         // the last that it names in the work's coordinates
    double other_height_z = gcode::kUnknown;   // in its place, where that was under other offsets than those in force
    bool with_offset = false;                  // a length offset was in force at that height
    std::array<gcode::Word, 2> work_offset{};  // of that height
    bool turns_rotary = false;
    bool after_cut = false, ends_in_change = false;
    Objection objection;

    const ChangeAction* wayUp() const;
};

/// From a change, or the start of the program, to the first hole after it.
struct Arrival {
    std::size_t line = 0;     // of the change; 0 at the start
    std::string change_code;  // "M06"; empty unless the machine made the change
    bool tool_apart = false;  // T stands in a block before it
    std::vector<ChangeAction> actions;
    double entry_z = gcode::kUnknown;  // the first height that it comes down to
    bool bare_offset = false;          // it gives the length offset with no Z
    std::optional<gcode::Word> d_word;
    Objection objection;
};

struct OwnChanges {
    ShopCodes codes;
    /// Leaving i comes before arrival i + 1, and the last ends the program.
    std::vector<Leaving> leavings;
    std::vector<Arrival> arrivals;
    std::string home_block;  // the machine profile's

    /// The way to leave for a change during arrival `visit`'s work: the fullest of its own two, or else another
    /// tool's, with a way home from elsewhere in the program or the profile if it has none.
    Leaving leavingFor(std::size_t visit, const gcode::Modes& now) const;
};

/// "G54.1 P2" and the ending, or nothing where no offset has been stated.
std::string offsetText(const std::array<gcode::Word, 2>& work_offset, std::string_view ending = {});

OwnChanges learnChanges(const ShopProgram& program, const MachineProfile& machine);

}  // namespace swarf::nc
