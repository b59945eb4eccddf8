#include <nlohmann/json.hpp>

#include <cmath>

#include "app/cli/command.h"
#include "app/cli/hole_options.h"
#include "app/cli/output.h"
#include "core/base/text.h"
#include "core/data/table_writer.h"
#include "core/holes/hole_table.h"
#include "core/holes/twins.h"

namespace swarf::cli {
namespace {

HoleFileOptions holeFileArguments(const Arguments& arguments) {
    HoleFileOptions options = readGcodeOptions(arguments);
    options.format = arguments.text("--format");
    options.digits = arguments.text("--digits");
    if (const std::string& digits = options.digits;
        !digits.empty() && (digits.size() != 3 || digits.find_first_of(".:") != 1 ||
                            !parseNumber(std::string{digits[0], '0', digits[2]}))) {
        throw UsageError(
            fmt::format("--digits takes whole and decimal digits such as 2.4, not {}", inQuotes(options.digits)));
    }
    options.zeros = arguments.text("--zeros");
    options.layer = arguments.text("--layer");
    options.sheet = arguments.text("--sheet");
    options.diameter_mm = arguments.positive("--diameter");
    if (const auto tool = arguments.integer("--tool", 0, 99'999'999)) options.tool = static_cast<int>(*tool);
    if (arguments.has("--decimal")) options.decimal_mark = arguments.text("--decimal") == "comma" ? ',' : '.';
    return options;
}

Json patternJson(const HolePattern& pattern) {
    Json json{{"format", pattern.format}, {"sizes", Json::array()}, {"extents", nullptr}};
    for (const HoleSize& size : holeSizes(pattern.holes)) {
        json["sizes"].push_back({{"diameter_mm", numberOrNull(size.diameter_mm)}, {"count", size.count}});
    }
    if (const std::optional<HoleExtents> box = extentsOf(pattern.holes)) {
        json["extents"] = {{"x_mm", {box->least.x_mm, box->greatest.x_mm}},
                           {"y_mm", {box->least.y_mm, box->greatest.y_mm}}};
    }
    json["path_mm"] = pathLength(pattern.holes);
    json["notes"] = pattern.notes;
    Json& holes = json["holes"] = Json::array();
    for (const Hole& hole : pattern.holes) {
        Json& item = holes.emplace_back(Json::object());
        item["x_mm"] = hole.position->x_mm;
        item["y_mm"] = hole.position->y_mm;
        item["diameter_mm"] = numberOrNull(hole.diameter_mm);
        item["depth_mm"] = hole.depth_mm > 0 ? Json(hole.depth_mm) : Json();
        item["through"] = hole.through;
        item["tool"] = hole.tool != 0 ? Json(hole.tool) : Json();
    }
    return json;
}

void printPattern(const HolePattern& pattern) {
    const std::optional<HoleExtents> box = extentsOf(pattern.holes);
    if (!box) return printLine(pattern.name + ": no holes");
    printTable(holeTable(pattern.holes), [](const Column& column, double value) {
        return std::isnan(value) ? "" : formatFixed(value, column.unit.empty() ? 0 : 3);
    });
    printLine();
    printLine(fmt::format("{}: {}: {}", pattern.name, counted(pattern.holes.size(), "hole"),
                          describeSizes(holeSizes(pattern.holes)).text()));
    printLine(fmt::format("X {} to {} mm, Y {} to {} mm; {} mm from hole to hole in this order",
                          formatFixed(box->least.x_mm, 3), formatFixed(box->greatest.x_mm, 3),
                          formatFixed(box->least.y_mm, 3), formatFixed(box->greatest.y_mm, 3),
                          formatFixed(pathLength(pattern.holes), 0)));
}

void runHoles(const Arguments& arguments) {
    arguments.protectInputs({"FILE"}, {"--out"});
    HolePattern pattern = readHoles(arguments.path("FILE"), holeFileArguments(arguments));
    if (arguments.has("--unique")) {
        const std::size_t listed = pattern.holes.size();
        pattern.holes = withoutTwins(pattern.holes);
        std::erase_if(pattern.notes, [](const Message& note) { return note.names(OptionName("--unique")); });
        pattern.notes.push_back(counted(listed - pattern.holes.size(), "repeated hole") + " left out");
    }
    if (arguments.has("--short-path")) {
        const double given_mm = pathLength(pattern.holes);
        pattern.holes = inShortOrder(pattern.holes, arguments.progress());
        pattern.notes.push_back(fmt::format("reordered: the path is {} mm, from {} mm",
                                            formatFixed(pathLength(pattern.holes), 0), formatFixed(given_mm, 0)));
    }
    if (arguments.has("--out")) writeTable(arguments.path("--out"), holeTable(pattern.holes));
    if (arguments.json()) {
        printJson(patternJson(pattern));
    } else {
        printPattern(pattern);
    }
    warn(pattern.notes);
}

}  // namespace

Command holesCommand() {
    return {"holes",
            "List the holes of a DXF, Excellon, G-code or table file",
            std::vector<Option>{
                {"FILE", "The drawing, drill file, program or table", Takes::Required},
                {"--diameter", "Only holes of this size, in mm"},
                {"--tool", "Only this tool's holes"},
                {"--unique", "Leave out holes that the file repeats", Takes::Nothing},
                {"--short-path", "Reorder the holes for less travel", Takes::Nothing},
                {"--out", "Save the holes as a .csv or .xlsx table"},
                {"--format", "What the file is (default: told from its contents)", Takes::Optional, holeFormatNames()},
                {"--layer", "DXF: only this layer"},
                {"--sheet", "A workbook's sheet"},
                {"--decimal", "A table's decimal mark", Takes::Optional, {"point", "comma"}},
                {"--digits", "Excellon: whole and decimal digits, such as 2.4"},
                {"--zeros", "Excellon: the zeros that are kept", Takes::Optional, {"leading", "trailing"}}} +
                gcodeOptions(),
            runHoles,
            {"holes part.dxf --diameter 8 --short-path --out holes.csv"}};
}

}  // namespace swarf::cli
