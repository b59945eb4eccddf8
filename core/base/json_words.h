#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/base/json.h"
#include "core/base/text.h"
#include "core/base/units.h"

namespace swarf {

/// Which of the known words a JSON value is, in any letter case.
inline std::size_t wordIndex(const JsonView& json, const std::vector<std::string>& known) {
    const auto found = std::find(known.begin(), known.end(), toLower(json.text()));
    if (found == known.end()) json.fail(fmt::format("must be one of {}, not {}", join(known), inQuotes(json.text())));
    return found - known.begin();
}

inline UnitSystem lengthUnitsFromJson(const JsonView& json) {
    return wordIndex(json, {"mm", "inch"}) == 0 ? UnitSystem::Metric : UnitSystem::Inch;
}

inline std::string lengthUnitsName(UnitSystem units) { return units == UnitSystem::Metric ? "mm" : "inch"; }

}  // namespace swarf
