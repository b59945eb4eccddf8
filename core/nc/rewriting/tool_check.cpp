#include "core/nc/rewriting/tool_check.h"

#include <algorithm>
#include <cmath>

#include "core/base/message.h"
#include "core/base/text.h"

namespace swarf::nc {

std::vector<Message> checkToolIsTheDrill(const ShopProgram& program, double diameter_mm, bool insists) {
    const gcode::Drilling& drilling = program.drilling();
    const int tool = program.tool();
    const auto found = drilling.tool_notes.find(tool);
    const std::vector<gcode::ToolNote> comments =
        found == drilling.tool_notes.end() ? std::vector<gcode::ToolNote>{} : found->second;
    const Message drill = message("Ø{}", Amount(diameter_mm, "mm"));
    std::vector<Message> notes;
    const auto object = [&](const gcode::ToolNote& comment, const Message& what) {
        const Message cause = message("the comment {} {}", inQuotes(comment.text), what);
        if (!insists) {
            program.refuse(comment.line, cause,
                           message("Give the job this tool's drill, or {}{} if the comment is wrong",
                                   Wording{"", "tick "}, OptionName("--any-size")));
        }
        notes.push_back(message("line {}: {}; it is taken to be wrong", program.sourceLine(comment.line), cause));
    };

    const gcode::DrilledHole& first = *std::ranges::find(drilling.holes, tool, &gcode::DrilledHole::tool);
    const std::vector<gcode::StatedSize> sizes = gcode::statedSizes(comments, first.inch);
    const auto other = std::ranges::find_if(sizes, [&](const gcode::StatedSize& size) {
        return std::abs(size.diameter_mm - diameter_mm) > kSameDiameterMm;
    });
    if (other != sizes.end() && diameter_mm > 0) {
        object(other->note,
               message("makes the tool Ø{}, but the job's drill is {}", Amount(other->diameter_mm, "mm"), drill));
    }
    const std::optional<gcode::ToolNote> described = gcode::describingNote(comments);
    const gcode::ToolKind kind = described ? gcode::toolKindIn(described->text) : gcode::ToolKind::NotSaid;
    if (kind == gcode::ToolKind::Finisher) object(*described, "makes the tool a reamer, a tap or a boring bar");
    const bool mills = drilling.milling_tools.contains(tool);
    if (mills && !first.by_cycle && kind == gcode::ToolKind::OtherCutter)
        object(*described, "and its cuts make the tool a mill, whose plunges are no drilled holes");
    if (mills) notes.push_back(fmt::format("T{} also cuts sideways, and the plan does not count that wear", tool));
    if (!sizes.empty() && kind != gcode::ToolKind::OtherCutter) return notes;

    const std::string said = described ? fmt::format("its comment on line {} is {}",
                                                     program.sourceLine(described->line), inQuotes(described->text))
                                       : "it has no comment";
    notes.push_back(message("{}; {}. Check that it is the job's {} drill",
                            sizes.empty() ? fmt::format("the program gives no size for T{}", tool)
                                          : fmt::format("T{} may not be a twist drill", tool),
                            said, drill));
    return notes;
}

}  // namespace swarf::nc
