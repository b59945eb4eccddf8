#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/nc/dialect.h"
#include "core/nc/rounding.h"

namespace swarf::nc {

struct SequencedHole {
    std::size_t number = 0;
    HolePosition position;
    double depth_mm = 0;
    Cut cut;  // as it is written
    int tool = 1;
    /// Before it. Both together renew a set of sister tools that has run out.
    bool stops = false, changes_tool = false;
};

/// What a program must do, whatever its dialect: the writer's input, and what the text is read back against.
struct DrillSequence {
    std::string title;
    std::vector<std::string> remarks;  // for the head of the program
    MachineProfile machine;
    DrillCycle cycle = DrillCycle::Plain;
    double peck_mm = 0;
    int program_number = 0;
    FeedWord feed_word;
    std::vector<SequencedHole> holes;

    bool inch() const { return machine.units == UnitSystem::Inch; }
    double unitMm() const { return inch() ? kMmPerInch : 1; }
    int lengthDecimals() const { return inch() ? 4 : 3; }
};

/// Fills the text and its hole_lines.
void writeSequence(const DrillSequence& sequence, const Dialect& dialect, NcProgram& program);

/// Runs ISO text, and throws InputError, naming the line, where it departs from the sequence: in a position, depth,
/// speed, feed, tool, length offset or drill change, or by a cut with the spindle stopped or a rapid into the work.
void readBack(std::string_view text, const DrillSequence& sequence, const Dialect& dialect);

}  // namespace swarf::nc
