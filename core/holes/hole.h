#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/geometry.h"
#include "core/base/json.h"
#include "core/base/message.h"
#include "core/base/progress.h"
#include "core/base/units.h"
#include "core/gcode/options.h"

namespace swarf {

/// What a hole takes beside cutting its depth.
struct HoleMoves {
    double air_feed_mm = 0;  // fed through air, at the hole's own feed
    double rapid_mm = 0;
    double wait_s = 0;  // dwells, and other fixed time
    bool operator==(const HoleMoves&) const = default;
};

struct Hole {
    std::optional<HolePosition> position;
    std::optional<double> diameter_mm;
    /// Of the drill's tip below the top face; for a through hole, the thickness. 0 where a file does not say.
    double depth_mm = 0;
    bool through = false;
    /// The tool that a drill file or a program makes it with, or 0.
    int tool = 0;
    /// Only for a hole of a shop's own program that is to be rewritten. They stand for the machine's heights.
    std::optional<HoleMoves> moves = {};
    bool operator==(const Hole&) const = default;
};

/// The holes of a file, in the file's order. Every one has a position.
struct HolePattern {
    std::string name;    // of the file
    std::string format;  // "dxf", "excellon", "gcode" or "table"
    std::vector<Hole> holes;
    std::vector<Message> notes;  // what was assumed or passed over: show them
};

// ---- Files ----

/// Settles what a file leaves open, and picks some of its holes. What is given here beats what the file says.
struct HoleFileOptions {
    std::string format;                    // as HolePattern::format; by default told from the contents
    std::optional<UnitSystem> units;       // G-code: only until its own G20 or G21
    std::string digits;                    // Excellon: whole and decimal digits, such as "3.3"
    std::string zeros;                     // Excellon: the zeros that are kept, "leading" or "trailing"
    std::string layer;                     // DXF: only this layer
    std::string sheet;                     // a workbook's sheet
    std::optional<double> top_mm;          // G-code: the Z of the top face
    std::optional<bool> least_increments;  // G-code: X10 with no point is 0.010 mm or 0.0010 in, not 10
    std::optional<double> diameter_mm;     // only holes of this size
    std::optional<int> tool;               // only this tool's holes
    std::optional<char> decimal_mark;      // a table's: '.' or ','
    std::stop_token stop = {};             // ends the reading with Cancelled
    gcode::Options forGcode() const { return {units, top_mm, least_increments, stop}; }
    bool operator==(const HoleFileOptions&) const = default;
};

/// The keys are "file_format", "units", "digits", "zeros", "layer", "sheet", "top_mm", "least_increments",
/// "whole_units", "diameter_mm", "tool" and "decimal". Other keys are passed over, so that these can sit in a job's
/// `{"file": ...}` group.
const std::vector<std::string>& holeFileOptionKeys();
HoleFileOptions holeFileOptionsFromJson(const JsonView& json);
/// Only what is set.
Json toJson(const HoleFileOptions& options);

/// Reads DXF, Excellon, G-code or a table of coordinates. Throws InputError that names the line.
HolePattern readHoles(const std::filesystem::path& path, const HoleFileOptions& options = {});
/// The same for bytes at hand.
HolePattern parseHoles(std::string_view bytes, std::string_view name, const HoleFileOptions& options = {});
/// "dxf", "excellon" or "gcode", from the start of a file; nothing for any other, or for one that cannot be read.
std::optional<std::string> holeFileFormat(const std::filesystem::path& path);
/// The values of HoleFileOptions::format.
std::vector<std::string> holeFormatNames();

// ---- Patterns ----

struct BoltCircle {
    double diameter_mm = 0;
    std::size_t count = 0;
    HolePosition centre;
    double start_deg = 0;            // of the first hole, anticlockwise from +X
    std::optional<double> step_deg;  // by default a whole turn over the count; negative runs clockwise
    bool operator==(const BoltCircle&) const = default;
};

struct HoleGrid {
    std::size_t columns = 0, rows = 0;
    double pitch_x_mm = 0, pitch_y_mm = 0;
    HolePosition first;
    double angle_deg = 0;  // turns the grid about its first hole
    bool zigzag = true;    // every other row runs backwards
    bool operator==(const HoleGrid&) const = default;
};

/// Copies of `like` at each position. They throw InputError for no holes, too many, or two in one place.
std::vector<Hole> boltCircle(const BoltCircle& circle, const Hole& like = {});
std::vector<Hole> grid(const HoleGrid& layout, const Hole& like = {});

/// {diameter_mm, count, x_mm, y_mm, start_deg, step_deg}
BoltCircle boltCircleFromJson(const JsonView& json);
Json toJson(const BoltCircle& circle);
/// {columns, rows, pitch_x_mm, pitch_y_mm (or pitch_mm for both), x_mm, y_mm, angle_deg, zigzag}
HoleGrid holeGridFromJson(const JsonView& json);
Json toJson(const HoleGrid& layout);

// ---- Picking and measuring ----

struct HoleSize {
    std::optional<double> diameter_mm;
    std::size_t count = 0;
};

/// Smallest first; holes of unknown size last.
std::vector<HoleSize> holeSizes(std::span<const Hole> holes);
/// "Ø3 mm × 33, Ø3.2 mm × 20".
Message describeSizes(std::span<const HoleSize> sizes);
/// The holes of the size nearest to `diameter_mm`, in their order. None if no size is within kSameDiameterMm.
std::vector<Hole> pickByDiameter(std::span<const Hole> holes, double diameter_mm);

struct HoleExtents {
    HolePosition least, greatest;
};
/// Of the centres. Nothing if no hole has a position.
std::optional<HoleExtents> extentsOf(std::span<const Hole> holes);

/// From the tip to the full diameter: d / (2 tan(angle / 2)). Check: 10 mm at 118° gives 3.004 mm.
double drillPointLength(double diameter_mm, double point_angle_deg = 118);
/// How deep the tip goes: a through hole adds the drill's point.
double tipDepth(const Hole& hole, double drill_diameter_mm, double point_angle_deg = 118);

// ---- Order ----

/// Straight from hole to hole, passing over those with no position.
double pathLength(std::span<const Hole> holes);
/// An order, as indices, that starts at the first hole and is never longer than the given one.
/// Throws InputError if a hole has no position.
std::vector<std::size_t> shortPath(std::span<const Hole> holes, const Progress& progress = {});
/// The holes in shortPath's order.
std::vector<Hole> inShortOrder(std::span<const Hole> holes, const Progress& progress = {});

}  // namespace swarf
