#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/units.h"
#include "core/data/table.h"

// A formula names a column in braces. With a unit, as in "{Feed (mm/min)} / {Speed (rpm)}", it takes the column's
// numbers in that unit. A row where one of them is missing, or where the result is not finite, is left empty.
namespace swarf {

struct Derivation {
    std::string header, formula;
};

/// The usual columns that the table lacks and has the makings of: feed per revolution or per minute, cutting speed,
/// spindle speed, removal rate and cutting power. `diameter_mm` stands in for a column of diameters.
std::vector<Derivation> usualDerivations(const Table& table, UnitSystem system, std::optional<double> diameter_mm = {});

/// Throws InputError for a formula that no table would mend.
void checkFormulaSyntax(std::string_view formula);

/// Adds the column on the right. Throws InputError for a formula that cannot be worked out.
void addDerivedColumn(Table& table, const Derivation& derivation);

/// Call after an edit. A column whose formula no longer works is emptied, and the table's notes say why.
void recalculate(Table& table);

}  // namespace swarf
