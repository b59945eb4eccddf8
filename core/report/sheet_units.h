#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/units.h"
#include "core/data/table.h"
#include "core/report/plan_series.h"

namespace swarf {

struct SheetCell {
    std::string text;
    std::optional<double> number = {};  // what the text says, for a spreadsheet
    int decimals = 0;
};

/// Turns values in Swarf's own units into what a setup sheet prints, in metric or inch.
class SheetUnits {
public:
    explicit SheetUnits(UnitSystem system) : system_(system) {}

    UnitSystem system() const { return system_; }
    std::string unit(std::string_view own_unit) const { return unitInSystem(own_unit, system_); }
    double factor(std::string_view own_unit) const { return convertUnit(1, own_unit, unit(own_unit)); }

    /// "Feed (in/min)".
    std::string header(std::string_view name, std::string_view own_unit) const;
    /// With as many decimals as a shop reads in that unit, or `least_decimals` if that is more.
    SheetCell cell(double value, std::string_view own_unit, int least_decimals = 0) const;
    /// Those that show every value of a further response to its digits; otherwise 0.
    int decimalsOf(const PlanSeries& series) const;
    /// "8 mm".
    std::string quantity(double value, std::string_view own_unit, int digits = 5) const;
    /// "600 – 2400", or one number where they print the same.
    SheetCell range(double least, double greatest, std::string_view own_unit, int least_decimals = 0) const;

    /// With every column in this system's unit.
    Table converted(Table table) const;

private:
    UnitSystem system_;
};

}  // namespace swarf
