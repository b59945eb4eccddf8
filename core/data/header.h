#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace swarf {

struct NameAndUnit {
    std::string name, unit;
};

/// Takes the unit from "Feed (mm/rev)", "ADOC [mm]", "Feed_Rate_mm_min", "Fz / N" or "Feed, mm/min", in Swarf's own
/// spelling. Brackets that hold no unit, as in "Torque (as printed)" or "Speed (N)", stay in the name.
NameAndUnit splitHeader(std::string_view header);

struct ScaledHeader {
    std::string name, unit;
    double factor = 1;
};

/// For "Speed (x1000 rpm)" or "VB [10⁻³ mm]". A plain number is no factor: "Thrust (10 mm)" names a drill.
std::optional<ScaledHeader> splitScaledHeader(std::string_view header);

/// The unit that a cell of a units row gives, with or without brackets. `name` is its column's, where that is known.
std::optional<std::string> unitOfLabel(std::string_view label, std::string_view name = {});

}  // namespace swarf
