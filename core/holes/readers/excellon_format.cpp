#include "core/holes/readers/excellon_format.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/error.h"
#include "core/base/lines.h"
#include "core/base/text.h"

namespace swarf::excellon {
namespace {

using Digits = std::pair<int, int>;

bool holds(std::string_view text, std::string_view part) { return text.find(part) != std::string_view::npos; }

std::string_view withoutSign(std::string_view number) {
    return number.substr(number.starts_with('-') || number.starts_with('+') ? 1 : 0);
}

/// The first "2:4" or "2.4" in `text`.
std::optional<Digits> digitsIn(std::string_view text) {
    for (std::size_t i = 0; i + 2 < text.size(); ++i) {
        const bool alone =
            (i == 0 || !isAsciiDigit(text[i - 1])) && (i + 3 == text.size() || !isAsciiDigit(text[i + 3]));
        if (alone && isAsciiDigit(text[i]) && (text[i + 1] == ':' || text[i + 1] == '.') && isAsciiDigit(text[i + 2])) {
            return Digits{text[i] - '0', text[i + 2] - '0'};
        }
    }
    return std::nullopt;
}

struct Evidence {
    // Stated.
    std::optional<bool> inch, leading_zeros;
    std::optional<Digits> digits;
    // Seen in the coordinates that have no point.
    int shortest = 99, longest = 0;
    bool starts_with_zero = false, ends_with_zero = false;
    double greatest = 0;
    // Seen in the tools.
    double widest_tool = 0;
    int fewest_tool_decimals = 99;

    void readComment(std::string_view comment) {
        if (const std::size_t at = comment.find("FORMAT"); at != std::string_view::npos && !digits) {
            digits = digitsIn(comment.substr(at));
        }
        if (inch || (!holds(comment, "HOLESIZE") && !holds(comment, "FORMAT"))) return;
        if (holds(comment, " MILS") || holds(comment, " INCH")) inch = true;
        if (holds(comment, " MM") || holds(comment, " METRIC")) inch = false;
    }

    /// "METRIC,TZ,000.000".
    void readUnitLine(std::string_view line) {
        if (holds(line, "LZ") || holds(line, "TZ")) leading_zeros = holds(line, "LZ");
        for (const std::string& part : split(line, ',')) {
            const std::string_view zeros = trim(part);
            const std::size_t point = zeros.find('.');
            if (point == std::string_view::npos || zeros.size() > 16) continue;
            if (zeros.find_first_not_of("0.") != std::string_view::npos) continue;
            digits = {static_cast<int>(point), static_cast<int>(zeros.size() - point - 1)};
        }
    }

    void readCoordinate(std::string_view number) {
        if (holds(number, ".") || number.find_first_not_of('0') == std::string_view::npos) return;
        const int length = static_cast<int>(std::min<std::size_t>(number.size(), 99));
        shortest = std::min(shortest, length);
        longest = std::max(longest, length);
        starts_with_zero = starts_with_zero || number.front() == '0';
        ends_with_zero = ends_with_zero || number.back() == '0';
        greatest = std::max(greatest, parseNumber(number).value_or(0));
    }

    void readTool(std::string_view size) {
        const std::size_t point = size.find('.');
        if (point == std::string_view::npos) return;
        widest_tool = std::max(widest_tool, parseNumber(size).value_or(0));
        fewest_tool_decimals = static_cast<int>(std::min<std::size_t>(fewest_tool_decimals, size.size() - point - 1));
    }
};

Evidence evidenceIn(std::string_view text) {
    Evidence evidence;
    bool unit_commanded = false;
    for (LineCursor cursor(text); cursor.next();) {
        const std::size_t mark = cursor.line().find(';');
        if (mark != std::string_view::npos) evidence.readComment(cursor.line().substr(mark));
        const std::string_view line = trim(cursor.line().substr(0, mark));
        if (const std::optional<bool> inch = setsInches(line)) {
            if (!std::exchange(unit_commanded, true)) evidence.inch = inch;
            evidence.readUnitLine(line);
        } else if (line.starts_with('T') && holds(line, "C")) {
            evidence.readTool(leadingNumber(line.substr(line.find('C') + 1)));
        } else {
            for (std::size_t i = 0; i < line.size(); ++i) {
                if (line[i] == 'X' || line[i] == 'Y')
                    evidence.readCoordinate(withoutSign(leadingNumber(line.substr(i + 1))));
            }
        }
    }
    return evidence;
}

/// The standard is 2.4 for inches and 3.3 for mm. The width of the numbers, or a board's size, may show another.
Digits likelyDigits(const Evidence& evidence, bool inch, bool leading_zeros) {
    const int whole = inch ? 2 : 3;
    const int decimals = inch ? 4 : 3;
    if (leading_zeros) {
        const bool padded = evidence.shortest == evidence.longest && evidence.ends_with_zero;
        if (inch && padded && evidence.longest == 8) return {3, 5};
        if (!inch && padded && evidence.longest == 7) return {4, 3};
        return {whole, std::max(decimals, evidence.longest - whole)};
    }
    const double widest_panel = inch ? 30 : 1000;
    const bool finer = evidence.greatest > widest_panel * std::pow(10, decimals) ||
                       (inch && evidence.fewest_tool_decimals == 5 && !evidence.leading_zeros);
    return {whole, finer ? decimals + 1 : decimals};
}

}  // namespace

std::string_view leadingNumber(std::string_view text) {
    text = trim(text);
    return text.substr(0, text.find_first_not_of("+-.0123456789"));
}

std::optional<bool> setsInches(std::string_view line) {
    if (line.starts_with("INCH") || line.starts_with("M72") || line == "G70") return true;
    if (line.starts_with("METRIC") || line.starts_with("M71") || line == "G71") return false;
    return std::nullopt;
}

std::optional<double> NumberFormat::value(std::string_view number) const {
    const std::optional<double> plain = parseNumber(number);
    if (!plain || holds(number, ".")) return plain;
    const double places = leading_zeros ? static_cast<double>(withoutSign(number).size()) - whole_digits : decimals;
    return *plain / std::pow(10, places);
}

NumberFormat numberFormatOf(std::string_view text, const HoleFileOptions& options, std::vector<Message>& notes) {
    Evidence evidence = evidenceIn(text);
    if (options.units) evidence.inch = options.units == UnitSystem::Inch;
    if (!options.zeros.empty()) evidence.leading_zeros = options.zeros == "leading";
    if (!options.digits.empty()) {
        evidence.digits = options.digits.size() == 3 ? digitsIn(options.digits) : std::nullopt;
        if (!evidence.digits)
            reject("the digits of a drill file are such as 2.4 or 3.3, not {}", inQuotes(options.digits));
    }
    NumberFormat format;
    // No board is drilled at over half an inch, and none only at under half a millimetre.
    format.inch = evidence.inch.value_or(evidence.widest_tool < 0.5);
    if (!evidence.inch) {
        notes.push_back(message("the file states no unit, and is taken as {}; {} says otherwise",
                                format.inch ? "inches" : "mm", OptionName("--units")));
    }
    format.leading_zeros = evidence.leading_zeros.value_or(evidence.starts_with_zero);
    const Digits digits = evidence.digits.value_or(likelyDigits(evidence, format.inch, format.leading_zeros));
    format.whole_digits = digits.first;
    format.decimals = digits.second;
    const bool padded = evidence.shortest == digits.first + digits.second;
    if (evidence.longest > 0 && (!evidence.digits || (!evidence.leading_zeros && !padded))) {
        notes.push_back(
            message("the file does not fully state its number format, and is taken as {}.{} with {} zeros kept: check "
                    "the extents, and correct it with {} and {}",
                    digits.first, digits.second, format.leading_zeros ? "leading" : "trailing", OptionName("--digits"),
                    OptionName("--zeros")));
    }
    return format;
}

}  // namespace swarf::excellon
