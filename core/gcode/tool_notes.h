#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "core/gcode/comments.h"
#include "core/gcode/interpreter.h"

namespace swarf::gcode {

/// A comment that bears on a tool. It points into the program's text.
struct ToolNote {
    std::size_t line = 0;
    std::string_view text;
    bool own = false;    // in a tool list or the tool's call; the others only stand near its change
    bool later = false;  // the tool has cut before it, so it may speak of another tool under the same number
};

/// Gathers each tool's comments as the program runs.
class ToolNoteFinder {
public:
    void take(const Step& step);
    std::map<int, std::vector<ToolNote>> finish() { return std::move(notes_); }

private:
    std::map<int, std::vector<ToolNote>> notes_;
    std::vector<ToolNote> since_cut_;  // which go to the next tool that is loaded or that cuts
    bool fresh_ = true;                // the tool in the spindle has not cut since it was loaded or its spindle stopped
    std::set<int> have_cut_;
};

struct StatedSize {
    ToolNote note;
    double diameter_mm = 0;
};

/// The sizes in a tool's own comments and in later ones; failing its own, also in those near its first change.
std::vector<StatedSize> statedSizes(const std::vector<ToolNote>& notes, bool inch_program);
/// The comment that says best what the tool is, if it has any.
std::optional<ToolNote> describingNote(const std::vector<ToolNote>& notes);

}  // namespace swarf::gcode
