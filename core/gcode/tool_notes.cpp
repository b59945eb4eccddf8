#include "core/gcode/tool_notes.h"

#include <algorithm>

#include "core/base/text.h"

namespace swarf::gcode {
namespace {

constexpr std::size_t kMostNearNotes = 12, kMostNotesOfTool = 100;

}  // namespace

void ToolNoteFinder::take(const Step& step) {
    const auto add = [&](int tool, const ToolNote& note) {
        if (notes_[tool].size() < kMostNotesOfTool) notes_[tool].push_back(note);
    };
    const Block& block = step.block;
    for (const std::string_view comment : block.comments) {
        if (trim(comment).empty()) continue;
        const ToolNote own{step.line, trim(comment), true};
        if (step.changes_tool || (block.has('T') && !block.hasAny("XYZ"))) {
            add(step.changes_tool ? step.after.tool : step.after.next_tool, own);
        } else if (const std::optional<int> listed = toolListedBy(comment)) {
            add(*listed, own);
        } else if (!block.hasAny("XYZO")) {
            if (since_cut_.size() == kMostNearNotes) since_cut_.erase(since_cut_.begin());
            since_cut_.push_back({step.line, trim(comment)});
        }
    }
    fresh_ = fresh_ || step.changes_tool;
    if (!step.cuts()) return;
    for (const ToolNote& note : since_cut_) {
        if (fresh_) add(step.after.tool, note);
    }
    since_cut_.clear();
    fresh_ = false;
}

std::vector<StatedSize> statedSizes(const std::vector<ToolNote>& notes, bool inch_program) {
    // The size in "DRILL 8MM HOLES" is the tool's only where nothing better says so, and in "DRILL FOR 8MM PIN" never.
    enum Trust { Own, Near, OfHoles, None };
    const auto trust_of = [](const ToolNote& note) {
        if (note.own) return Own;
        if (hasWordStarting(note.text, {"FOR ", "SWARF"})) return None;
        return hasWordStarting(note.text, {"HOLE"}) ? OfHoles : Near;
    };
    std::vector<StatedSize> sizes;
    for (const Trust trust : {Own, Near, OfHoles}) {
        for (const ToolNote& note : notes) {
            if (trust_of(note) != trust) continue;
            if (const auto mm = toolDiameterMm(note.text, inch_program, note.own)) sizes.push_back({note, *mm});
        }
        if (!sizes.empty()) break;
    }
    return sizes;
}

std::optional<ToolNote> describingNote(const std::vector<ToolNote>& notes) {
    const auto worth = [](const ToolNote& note) {
        return (toolKindIn(note.text) == ToolKind::NotSaid ? 0 : 2) + (note.own ? 1 : 0);
    };
    return notes.empty() ? std::nullopt : std::optional(*std::ranges::max_element(notes, {}, worth));
}

}  // namespace swarf::gcode
