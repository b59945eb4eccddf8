#include "ui/widgets/display_units.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {
namespace {

std::string unitToShow(std::string_view unit) { return unitInSystem(unit, DisplayUnits::instance().system()); }

}  // namespace

DisplayUnits& DisplayUnits::instance() {
    static DisplayUnits units;
    return units;
}

void DisplayUnits::setSystem(UnitSystem system) {
    if (std::exchange(system_, system) != system) emit changed();
}

QString shownUnit(std::string_view unit) { return qs(unitToShow(unit)); }

double shownFactor(std::string_view unit) { return convertUnit(1, unit, unitToShow(unit)); }

QString shownNumber(double value, std::string_view unit, int digits) {
    return qs(formatNumber(value * shownFactor(unit), digits));
}

QString shownQuantity(double value, std::string_view unit, int digits) {
    return qs(formatQuantity(value * shownFactor(unit), unitToShow(unit), digits));
}

QString shownHeader(const QString& name, std::string_view unit) {
    return unit.empty() ? name : name + " (" + shownUnit(unit) + ")";
}

double roundedWithin(double value, double least, double greatest, std::string_view unit) {
    if (value <= least || value >= greatest) return std::clamp(value, least, greatest);
    const double factor = shownFactor(unit);
    const double step = std::pow(10.0, std::floor(std::log10((greatest - least) * factor / 100))) / factor;
    return std::clamp(std::round(value / step) * step, least, greatest);
}

double roundStep(double rough) {
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    return decade * (rough < 1.5 * decade ? 1 : rough < 3.5 * decade ? 2 : rough < 7.5 * decade ? 5 : 10);
}

}  // namespace swarf::ui
