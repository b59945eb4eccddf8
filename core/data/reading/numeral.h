#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace swarf::reading {

/// A number as people write it: "1 234,5", "1,234.5", "−3e-2", "12.5-", "15 mm" or "1 3/8".
struct Numeral {
    double value = 0;
    char decimal_mark = 0;   // the one that this spelling implies; 0 if it implies neither
    bool ambiguous = false;  // "1,234": `value` takes the mark for a decimal one, but it may group thousands
    std::string_view unit;   // in Swarf's own spelling
    bool fraction = false;   // "1/4": a size in inches, unless it is a date

    /// The value where `mark` is the decimal mark. Nothing if the spelling rules that out.
    std::optional<double> valueWith(char mark) const;
    /// A number with no unit is in `bare_unit`. Nothing if it does not convert, or is a fraction of anything but an
    /// inch.
    std::optional<double> valueIn(std::string_view wanted_unit, std::string_view bare_unit) const;
};

/// From a cell of a table.
std::optional<Numeral> readNumeral(std::string_view text);
/// From a field or an option. Any fraction is taken, and `own_unit` even if Swarf does not know it. Marks for thousands
/// are not, since "1,200" may as well be 1.2.
std::optional<Numeral> readTypedNumeral(std::string_view text, std::string_view own_unit);

/// "na", "-", "#DIV/0!" and their like.
bool isMissingMarker(std::string_view text);

/// Also takes off the no-break and zero-width spaces that come with copied text.
std::string_view trimBlanks(std::string_view text);

/// Full-width characters, odd spaces and the minus sign as their ASCII twins.
std::string asciiTwins(std::string_view text);

}  // namespace swarf::reading
