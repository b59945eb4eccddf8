#include "core/nc/rewriting/switches.h"

#include <algorithm>

namespace swarf::nc {

void Switches::take(const gcode::Step& step) {
    if (step.cuts()) last_cut_line_ = step.line;
    if (step.changes_tool && last_cut_line_ != 0) {
        // What came after the last cut was part of leaving that tool.
        std::erase_if(in_force_, [&](const Switch& each) { return !each.coolant && each.line > last_cut_line_; });
    }
    for (const gcode::Word& word : step.block.words) {
        if (word.letter != 'M' || step.opaque) continue;
        const int code = static_cast<int>(word.value);
        const gcode::MKind kind = codes_.kindOf(word.value);
        if (kind == gcode::MKind::CoolantOff) switchOff(code);
        const bool unknown = kind == gcode::MKind::Unknown && !codes_.of_every_change.contains(code);
        if (kind != gcode::MKind::CoolantOn && !unknown) continue;
        Switch given{code, step.line, !unknown, step.block.skippable, withArguments(word, step.block)};
        if (const auto old = std::ranges::find(in_force_, code, &Switch::code); old != in_force_.end()) {
            given.skippable = given.skippable && old->skippable;
            in_force_.erase(old);
        }
        in_force_.push_back(given);
    }
}

void Switches::switchOff(int code) {
    std::erase_if(in_force_, [&](const Switch& each) {
        const std::optional<int> own = gcode::offCodeOf(each.code);
        if (code == 9) return !own || !codes_.used.contains(*own);
        return own == code || (codes_.coolant_off.contains(code) && codes_.coolant_on.contains(each.code));
    });
}

std::vector<int> Switches::offCodes() const {
    constexpr int kThroughSpindleOff = 89;  // on Haas M9 leaves it on
    std::set<int> off;
    for (const Switch& each : in_force_) {
        if (!each.coolant) continue;
        off.insert(9);
        const std::optional<int> own = gcode::offCodeOf(each.code);
        if (own && (codes_.used.contains(*own) || own == kThroughSpindleOff)) off.insert(*own);
        if (codes_.coolant_on.contains(each.code)) off.insert(codes_.coolant_off.begin(), codes_.coolant_off.end());
    }
    return {off.begin(), off.end()};
}

}  // namespace swarf::nc
