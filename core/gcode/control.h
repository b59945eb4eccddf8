#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "core/gcode/interpreter.h"
#include "core/gcode/outline.h"

namespace swarf::gcode {

/// The state of a control, advanced a block at a time. It knows nothing of the order of blocks.
class Control {
public:
    Control(const Options& options, const Outline& outline);

    /// `unfollowed`, if not empty, says why the caller cannot tell what the block does.
    Step execute(const Block& block, std::size_t line, std::string_view unfollowed);

    /// Records an obstacle for the tool in the spindle, or for all.
    void obstruct(std::size_t line, std::string_view cause, bool hides_holes = true);
    void obstructAll(std::size_t line, std::string_view cause, bool hides_holes = true);

    RunSummary finish() { return std::move(summary_); }

private:
    /// What the axis words of a block are for.
    enum class AxisUse { Motion, Data, Home, MachineMove, LocalShift, SetPosition, Probe };

    void record(Obstacle obstacle, std::string_view cause);
    /// For a block that may have done anything.
    void loseTrack(std::string_view cause);
    void losePlace();
    void noteOnce(std::string_view note, const Message& advice = {});
    void readSyntax(const Block& block);
    AxisUse setModes(const Block& block);
    AxisUse applyG(int tenths, const Block& block);
    bool applyPlainMode(int tenths);
    bool applyUnits(int tenths, const Block& block);
    bool applyOffset(int tenths, const Block& block);
    void chooseWorkOffset(const Word& code, const Word* number);
    bool applyDistortion(int tenths, const Block& block);
    void setTool(const Block& block);
    void setSpindle(const Block& block);
    void useAxes(AxisUse use, const Block& block);
    void leaveForHome(AxisUse use, const Block& block);
    void moveStraight(const Block& block);
    void setCyclePlanes(const Block& block);
    void runCycle(const Block& block);
    double lengthOf(const Word& word);
    double position(std::size_t axis);
    double target(std::size_t axis, const Block& block);

    const Outline& outline_;
    std::optional<bool> least_increments_;
    Modes before_, modes_;
    std::vector<Move> moves_;
    std::size_t line_ = 0;
    bool changes_tool_ = false, opaque_ = false, motion_stated_ = false;
    bool has_cut_ = false;       // the tool in the spindle, since it was loaded
    double local_z_mm_ = 0;      // of G52
    std::size_t lost_line_ = 0;  // since which G90 or G91 has not been stated; 0 if it has
    /// Rotation, mirroring and the like that are in force, by the code that ends each.
    std::map<int, Doubt> distortions_;
    std::set<std::tuple<int, std::string, bool>> recorded_;
    std::set<std::string_view> noted_;
    RunSummary summary_;
};

}  // namespace swarf::gcode
