#include "core/gcode/tool_notes.h"

#include <algorithm>

#include "core/base/text.h"

namespace swarf::gcode {
namespace {

constexpr std::size_t kMostNearNotes = 12, kMostNotesOfTool = 100;

}  // namespace

void ToolNoteFinder::take(const Step& step) {
    const auto add = [&](int tool, ToolNote note) {
        note.later = have_cut_.contains(tool);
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
    fresh_ = fresh_ || step.changes_tool || step.after.spindle == 5 || block.hasCode('M', 1);
    if (!step.cuts()) return;
    for (const ToolNote& note : since_cut_) {
        if (fresh_) add(step.after.tool, note);
    }
    since_cut_.clear();
    fresh_ = false;
    have_cut_.insert(step.after.tool);
}

std::vector<StatedSize> statedSizes(const std::vector<ToolNote>& notes, bool inch_program) {
    std::vector<StatedSize> sizes;
    const auto add = [&](const auto& counts) {
        for (const ToolNote& note : notes) {
            if (!counts(note) || hasWordStarting(note.text, {"SWARF"})) continue;
            if (const auto mm = toolDiameterMm(note.text, inch_program, note.own)) sizes.push_back({note, *mm});
        }
    };
    // The size in "DRILL 8MM HOLES" is the tool's only where nothing better says so.
    const auto of_holes = [](const ToolNote& note) { return !note.own && hasWordStarting(note.text, {"HOLE"}); };
    add([](const ToolNote& note) { return note.own; });
    const bool has_own = !sizes.empty();
    add([&](const ToolNote& note) { return !note.own && !of_holes(note) && (note.later || !has_own); });
    if (sizes.empty()) add(of_holes);
    return sizes;
}

std::optional<ToolNote> describingNote(const std::vector<ToolNote>& notes) {
    const auto worth = [](const ToolNote& note) {
        const ToolKind kind = toolKindIn(note.text);
        if (kind == ToolKind::Finisher && (note.own || note.later)) return 4;
        return (kind == ToolKind::NotSaid ? 0 : 2) + (note.own ? 1 : 0);
    };
    return notes.empty() ? std::nullopt : std::optional(*std::ranges::max_element(notes, {}, worth));
}

}  // namespace swarf::gcode
