#pragma once

#include <QObject>
#include <QString>
#include <string_view>

#include "core/base/units.h"

namespace swarf::ui {

/// Metric or inch, for the whole window. Values are stored in their own unit and converted only to be shown.
class DisplayUnits : public QObject {
    Q_OBJECT

public:
    static DisplayUnits& instance();

    UnitSystem system() const { return system_; }
    void setSystem(UnitSystem system);

signals:
    void changed();

private:
    UnitSystem system_ = UnitSystem::Metric;
};

/// The unit in which a value stored in `unit` is shown, and the factor that takes it there.
QString shownUnit(std::string_view unit);
double shownFactor(std::string_view unit);

QString shownNumber(double value, std::string_view unit, int digits = 4);
/// "9.84 in/min".
QString shownQuantity(double value, std::string_view unit, int digits = 4);
/// "Feed (in/min)".
QString shownHeader(const QString& name, std::string_view unit);

/// A dragged value, kept from `least` to `greatest` and made round in the unit that is shown.
double roundedWithin(double value, double least, double greatest, std::string_view unit);
/// The nearest of 1, 2 and 5 times a power of ten, for the ticks of an axis.
double roundStep(double rough);

}  // namespace swarf::ui
