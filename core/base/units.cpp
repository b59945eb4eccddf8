#include "core/base/units.h"

#include <functional>
#include <map>
#include <numbers>

#include "core/base/error.h"
#include "core/base/text.h"

namespace swarf {
namespace {

constexpr double kNewtonsPerLbf = 4.4482216152605;
constexpr double kNewtonsPerKgf = 9.80665;

struct UnitRow {
    std::string_view symbol;
    Dimension dimension;
    double size;                   // in the first unit of its dimension
    std::string_view other_names;  // separated by '|', matched in any letter case
    std::string_view in_inch = {}, in_metric = {};
};

using enum Dimension;
constexpr UnitRow kUnits[] = {
    {"mm", Length, 1, "millimetre|millimeter|millimetres|millimeters|мм", "in"},
    {"µm", Length, 1e-3, "um|μm|Μm|micron|microns|micrometre|micrometer|мкм", "µin"},
    {"nm", Length, 1e-6, ""},
    {"cm", Length, 10, "", "in"},
    {"m", Length, 1e3, "", "ft"},
    {"in", Length, kMmPerInch, "inch|inches|\"|in.", {}, "mm"},
    {"µin", Length, kMmPerInch * 1e-6, "uin|μin|microinch|microinches|µinch|uinch", {}, "µm"},
    {"thou", Length, kMmPerInch * 1e-3, "mil|mils", {}, "µm"},
    {"ft", Length, kMmPerInch * 12, "feet", {}, "m"},
    {"mm²", Area, 1, "mm2|mm^2", "in²"},
    {"in²", Area, kMmPerInch* kMmPerInch, "in2|in^2", {}, "mm²"},
    {"rpm", SpindleSpeed, 1,
     "rev/min|revs/min|rot/min|r/min|/min|1/min|u/min|min-1|min^-1|min⁻¹|tr/min|r.p.m.|r.p.m|obr/min|ot/min|dev/"
     "dk|giri/min|об/мин"},
    {"krpm", SpindleSpeed, 1e3, ""},
    {"rev/s", SpindleSpeed, 60, "rps|r/s"},
    {"mm/min", FeedRate, 1, "mmpm|mm/min.|mm·min-1|mmmin-1|mm/dk|мм/мин", "in/min"},
    {"mm/s", FeedRate, 60, "mm/sec", "in/min"},
    {"m/min", FeedRate, 1e3, "mpm|smm|m·min-1|m/dk|м/мин", "sfm"},
    {"m/s", FeedRate, 6e4, "m/sec", "sfm"},
    {"in/min", FeedRate, kMmPerInch, "ipm|inch/min|in./min", {}, "mm/min"},
    {"sfm", FeedRate, kMmPerInch * 12, "ft/min|fpm|sfpm", {}, "m/min"},
    {"mm/rev", FeedPerRev, 1, "mm/r|mm/u|mm/tr|mmpr|mm/rev.|mm/revolution|mm/rot|mm/obr|mm/ot|mm/dev|mm/giro|мм/об",
     "in/rev"},
    {"µm/rev", FeedPerRev, 1e-3, "um/rev|μm/rev", "in/rev"},
    {"in/rev", FeedPerRev, kMmPerInch, "ipr|inch/rev|in./rev", {}, "mm/rev"},
    {"thou/rev", FeedPerRev, kMmPerInch * 1e-3, "mil/rev|mils/rev|thou/r", {}, "mm/rev"},
    {"mm/tooth", FeedPerTooth, 1, "mm/z|mm/t|mmpt", "in/tooth"},
    {"µm/tooth", FeedPerTooth, 1e-3, "um/tooth|μm/tooth", "in/tooth"},
    {"in/tooth", FeedPerTooth, kMmPerInch, "ipt|inch/tooth", {}, "mm/tooth"},
    {"thou/tooth", FeedPerTooth, kMmPerInch * 1e-3, "mil/tooth|mils/tooth", {}, "mm/tooth"},
    {"N", Force, 1, "newton|newtons|Н", "lbf"},
    {"kN", Force, 1e3, "", "lbf"},
    {"mN", Force, 1e-3, "", "lbf"},
    {"daN", Force, 10, "", "lbf"},
    {"kgf", Force, kNewtonsPerKgf, "kp", "lbf"},
    {"lbf", Force, kNewtonsPerLbf, "lb|lbs", {}, "N"},
    {"N/mm", ForcePerLength, 1, "kJ/m²|kJ/m2", "lbf/in"},
    {"lbf/in", ForcePerLength, kNewtonsPerLbf / kMmPerInch, "", {}, "N/mm"},
    {"N·m", Torque, 1, "Nm|N.m|N*m|N-m|N⋅m|N•m|N∙m|N×m", "lbf·in"},
    {"kN·m", Torque, 1e3, "kNm|kN.m|kN*m|kN-m", "lbf·ft"},
    {"N·cm", Torque, 1e-2, "Ncm|N.cm|N*cm|N-cm", "lbf·in"},
    {"N·mm", Torque, 1e-3, "Nmm|N.mm|N*mm|N-mm|mN·m|mNm", "lbf·in"},
    {"lbf·in",
     Torque,
     kNewtonsPerLbf* kMmPerInch * 1e-3,
     "lbf-in|lbf.in|lbfin|in-lb|in-lbf|in·lbf|lb-in|inlb|in-lbs",
     {},
     "N·m"},
    {"lbf·ft",
     Torque,
     kNewtonsPerLbf* kMmPerInch * 12e-3,
     "lbf-ft|lbf.ft|lbfft|ft-lb|ft-lbf|ft·lbf|lb-ft|ftlb|ft-lbs",
     {},
     "N·m"},
    {"ozf·in", Torque, kNewtonsPerLbf* kMmPerInch * 1e-3 / 16, "oz-in|oz.in|oz·in|ozin|in-oz", {}, "N·cm"},
    {"kW", Power, 1, "", "hp"},
    {"W", Power, 1e-3, "watt|watts", "hp"},
    {"hp", Power, 0.74569987158227, "", {}, "kW"},
    {"MPa", Pressure, 1, "N/mm²|N/mm2|N/mm^2", "ksi"},
    {"GPa", Pressure, 1e3, "", "ksi"},
    {"kPa", Pressure, 1e-3, "", "psi"},
    {"Pa", Pressure, 1e-6, "", "psi"},
    {"bar", Pressure, 0.1, "", "psi"},
    {"psi", Pressure, kNewtonsPerLbf / (kMmPerInch * kMmPerInch), "", {}, "kPa"},
    {"ksi", Pressure, 1e3 * kNewtonsPerLbf / (kMmPerInch * kMmPerInch), "", {}, "MPa"},
    {"s", Time, 1, "sec|second|seconds"},
    {"ms", Time, 1e-3, "msec"},
    {"µs", Time, 1e-6, "us|μs"},
    {"min", Time, 60, "minute|minutes"},
    {"h", Time, 3600, "hr|hour|hours"},
    {"Hz", Frequency, 1, ""},
    {"kHz", Frequency, 1e3, ""},
    {"°", Angle, 1, "deg|degree|degrees|º"},
    {"rad", Angle, 180 / std::numbers::pi, ""},
    {"%", Other, 1, "percent"},
    {"°C", Other, 1, "degC|℃"},
    {"°F", Other, 1, "degF"},
    {"K", Other, 1, ""},
    {"dB", Other, 1, ""},
    {"V", Other, 1, "volt|volts"},
    {"mV", Other, 1, ""},
    {"A", Other, 1, "amp|amps"},
    {"mA", Other, 1, ""},
    {"g", Other, 1, ""},
    {"kg", Other, 1, ""},
    {"L", Other, 1, "litre|liter"},
    {"mL", Other, 1, ""},
    {"J", Other, 1, ""},
    {"kWh", Other, 1, ""},
    {"HRC", Other, 1, ""},
    {"HV", Other, 1, ""},
    {"HB", Other, 1, ""},
};

std::string withoutSpaces(std::string_view text) {
    std::string packed(text);
    std::erase(packed, ' ');
    return packed;
}

/// Letter case decides only where it has to: "Nm" is a torque and "nm" a length.
const UnitRow* findUnit(std::string_view spelling) {
    using Index = std::map<std::string, const UnitRow*, std::less<>>;
    static const auto kIndex = [] {
        std::pair<Index, Index> exact_and_lower;
        for (const UnitRow& unit : kUnits) {
            for (const std::string& name : split(fmt::format("{}|{}", unit.symbol, unit.other_names), '|')) {
                if (name.empty()) continue;
                exact_and_lower.first[name] = &unit;
                exact_and_lower.second[toLower(name)] = &unit;
            }
        }
        return exact_and_lower;
    }();
    const std::string packed = withoutSpaces(trim(spelling));
    if (const auto exact = kIndex.first.find(packed); exact != kIndex.first.end()) return exact->second;
    const auto lower = kIndex.second.find(toLower(packed));
    return lower == kIndex.second.end() ? nullptr : lower->second;
}

}  // namespace

std::optional<std::string_view> canonicalUnit(std::string_view spelling) {
    const UnitRow* unit = findUnit(spelling);
    return unit ? std::optional(unit->symbol) : std::nullopt;
}

std::optional<Dimension> dimensionOf(std::string_view unit) {
    const UnitRow* row = findUnit(unit);
    return row ? std::optional(row->dimension) : std::nullopt;
}

std::optional<double> unitFactor(std::string_view from, std::string_view to) {
    if (from == to) return 1.0;
    const UnitRow* source = findUnit(from);
    const UnitRow* target = findUnit(to);
    if (!source || !target || source->dimension != target->dimension) return std::nullopt;
    if (source->dimension == Other && source != target) return std::nullopt;
    return source->size / target->size;
}

double convertUnit(double value, std::string_view from, std::string_view to) {
    const std::optional<double> factor = unitFactor(from, to);
    if (!factor) reject("{} cannot be converted to {}; check the unit", inQuotes(from), inQuotes(to));
    return value * *factor;
}

std::string unitInSystem(std::string_view unit, UnitSystem system) {
    const UnitRow* row = findUnit(unit);
    if (!row) return std::string(unit);
    const std::string_view other = system == UnitSystem::Inch ? row->in_inch : row->in_metric;
    return std::string(other.empty() ? unit : other);
}

}  // namespace swarf
