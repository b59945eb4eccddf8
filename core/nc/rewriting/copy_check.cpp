#include "core/nc/rewriting/copy_check.h"

#include <algorithm>
#include <cmath>

#include "core/nc/rewriting/switches.h"

namespace swarf::nc {
namespace {

/// A move, and the settings that it is made with.
struct MadeMove {
    std::size_t line = 0;
    gcode::Move move;
    std::array<double, 2> work_offset{};
    int tool = 0;
    std::optional<int> length_offset;
    bool by_any_sister = false;  // a move of the chosen tool that is not in a hole

    // Of a cut alone.
    int motion = 0;
    double r_z = 0, bottom_z = 0, peck = 0, dwell = 0;
    double speed = 0;  // unknown where it does not matter
    double feed = 0;   // as it is written
    bool per_revolution = false;
    int spindle = 0;
    std::size_t coolants = 0;  // a sum over the codes in force
};

MadeMove madeMove(const gcode::Step& step, const gcode::Move& move, const Switches& switches) {
    const gcode::Modes& modes = step.after;
    MadeMove made{
        step.line, move, {modes.work_offset[0].value, modes.work_offset[1].value}, modes.tool, modes.length_offset};
    if (move.kind == gcode::Move::Kind::Rapid) return made;
    made.motion = modes.motion;
    made.r_z = modes.cycle.r_z;
    made.bottom_z = modes.cycle.bottom_z;
    if (modes.motion != 81 && modes.motion != 82) made.peck = modes.cycle.extras[0].value;
    if (modes.motion != 81) made.dwell = modes.cycle.extras[1].value;
    made.speed = modes.speed.value;
    made.feed = modes.feed.value;
    made.per_revolution = modes.feed_mode == gcode::FeedMode::PerRevolution;
    made.spindle = modes.spindle;
    for (const Switch& each : switches.inForce()) {
        const auto code = static_cast<std::size_t>(each.code);
        if (each.coolant) made.coolants += code * code * code + 1;
    }
    return made;
}

std::vector<MadeMove> wantedMoves(const ShopProgram& program, const ShopCodes& codes,
                                  const std::vector<RewrittenHole>& holes, gcode::BlockDelete block_delete) {
    std::vector<MadeMove> moves;
    Switches switches(codes);
    std::size_t next = 0, stroke = 0;
    program.run(block_delete, [&](const gcode::Step& step) {
        switches.take(step);
        for (const gcode::Move& move : step.moves) {
            MadeMove& wanted = moves.emplace_back(madeMove(step, move, switches));
            if (wanted.tool != program.tool()) continue;
            const RewrittenHole* hole = next < holes.size() ? &holes[next] : nullptr;
            if (!hole || step.call_line != 0 || step.line != hole->drilled->cutting_lines[stroke]) {
                wanted.by_any_sister = true;
                if (withdraws(step) || (hole && hole->isApproachedBy(step))) wanted.speed = gcode::kUnknown;
                continue;
            }
            wanted.speed = hole->cut.rpm;
            wanted.feed = hole->feed_word.number(hole->cut);
            wanted.tool = hole->tool;
            if (++stroke < hole->drilled->cutting_lines.size()) continue;
            stroke = 0;
            ++next;
        }
    });
    return moves;
}

/// What differs, or nothing.
std::string_view differenceOf(const MadeMove& wanted, const MadeMove& made, const std::set<int>& sisters) {
    using gcode::same;
    const bool feeds = made.move.kind == gcode::Move::Kind::Line || made.move.kind == gcode::Move::Kind::Arc;
    if (made.move.kind != wanted.move.kind || made.motion != wanted.motion || made.work_offset != wanted.work_offset ||
        !std::ranges::equal(made.move.to, wanted.move.to, same) ||
        (feeds && !std::ranges::equal(made.move.from, wanted.move.from, same))) {
        return "this move";
    }
    if (!same(made.r_z, wanted.r_z) || !same(made.bottom_z, wanted.bottom_z) || made.peck != wanted.peck ||
        made.dwell != wanted.dwell) {
        return "this cycle";
    }
    const bool by_sister = sisters.contains(made.tool);
    if (made.tool != wanted.tool && !(by_sister && wanted.by_any_sister)) return "the tool";
    const bool own_offset = by_sister && wanted.length_offset.value_or(0) != 0;
    // The next tool often goes across, or home, before its own offset takes the place of the last one's.
    const bool height_is_free =
        made.move.kind == gcode::Move::Kind::Rapid &&
        (std::isnan(made.move.to[gcode::kZ]) || same(made.move.from[gcode::kZ], made.move.to[gcode::kZ]));
    if (!height_is_free && made.length_offset != (own_offset ? made.tool : wanted.length_offset))
        return "the length offset";
    if (made.spindle != wanted.spindle || made.coolants != wanted.coolants) return "the spindle or the coolant";
    if (!std::isnan(wanted.speed) && made.speed != wanted.speed) return "the speed";
    if (std::abs(made.feed - wanted.feed) > 1e-9 || made.per_revolution != wanted.per_revolution) return "the feed";
    return {};
}

}  // namespace

void checkCopy(const ShopProgram& program, const ShopCodes& codes, const std::vector<RewrittenHole>& holes,
               std::string_view copy, const std::vector<bool>& changes_drill) {
    std::set<int> sisters;
    for (const RewrittenHole& hole : holes) sisters.insert(hole.tool);
    sisters.erase(program.tool());
    for (const gcode::BlockDelete position : program.switchPositions()) {
        const std::vector<MadeMove> wanted = wantedMoves(program, codes, holes, position);
        std::size_t done = 0;
        const auto refuse = [&](std::string_view what) {
            program.refuse(wanted[std::min(done, wanted.size() - 1)].line,
                           fmt::format("the copy would not keep {} as it should be", what));
        };
        Switches switches(codes);
        const auto compare = [&](const gcode::Step& step) {
            if (step.line > changes_drill.size()) refuse("its line ends");
            switches.take(step);
            if (changes_drill[step.line - 1]) return;
            for (const gcode::Move& move : step.moves) {
                if (done == wanted.size()) refuse("the number of moves");
                const std::string_view difference = differenceOf(wanted[done], madeMove(step, move, switches), sisters);
                if (!difference.empty()) refuse(difference);
                ++done;
            }
        };
        gcode::run(copy, program.name(), program.reading(), compare, position);
        if (done != wanted.size()) refuse("the number of moves");
    }
}

}  // namespace swarf::nc
