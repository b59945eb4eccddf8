#include "app/cli/hole_options.h"

namespace swarf::cli {

std::vector<Option> gcodeOptions() {
    return {
        {"--units", "The file's unit, where it is not stated or is stated wrongly", Takes::Optional, {"mm", "inch"}},
        {"--top", "G-code: the Z of the top face, in mm (default: 0)"},
        {"--least-increments", "G-code: the control reads X10 as 0.010 mm or 0.0010 in", Takes::Nothing},
        {"--whole-units", "G-code: the control reads X10 as 10 mm or 10 in", Takes::Nothing}};
}

HoleFileOptions readGcodeOptions(const Arguments& arguments) {
    HoleFileOptions options{.top_mm = arguments.number("--top")};
    const bool least = arguments.has("--least-increments"), whole = arguments.has("--whole-units");
    if (least && whole) throw UsageError("give --least-increments or --whole-units, not both");
    if (least || whole) options.least_increments = least;
    if (arguments.has("--units")) {
        options.units = arguments.text("--units") == "inch" ? UnitSystem::Inch : UnitSystem::Metric;
    }
    return options;
}

}  // namespace swarf::cli
