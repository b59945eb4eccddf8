#include "core/gcode/comments.h"

#include <algorithm>
#include <array>
#include <vector>

#include "core/base/lines.h"
#include "core/base/text.h"
#include "core/base/units.h"

namespace swarf::gcode {
namespace {

// ASME B94.11M, in ten-thousandths of an inch: numbers 1 to 80, and letters A to Z.
constexpr std::array kNumberDrills{2280, 2210, 2130, 2090, 2055, 2040, 2010, 1990, 1960, 1935, 1910, 1890, 1850, 1820,
                                   1800, 1770, 1730, 1695, 1660, 1610, 1590, 1570, 1540, 1520, 1495, 1470, 1440, 1405,
                                   1360, 1285, 1200, 1160, 1130, 1110, 1100, 1065, 1040, 1015, 995,  980,  960,  935,
                                   890,  860,  820,  810,  785,  760,  730,  700,  670,  635,  595,  550,  520,  465,
                                   430,  420,  410,  400,  390,  380,  370,  360,  350,  330,  320,  310,  292,  280,
                                   260,  250,  240,  225,  210,  200,  180,  160,  145,  135};
constexpr std::array kLetterDrills{2340, 2380, 2420, 2460, 2500, 2570, 2610, 2660, 2720, 2770, 2810, 2900, 2950,
                                   3020, 3160, 3230, 3320, 3390, 3480, 3580, 3680, 3770, 3860, 3970, 4040, 4130};
constexpr double kGaugeUnitMm = kMmPerInch / 1e4;
constexpr double kLeastToolMm = 0.05, kGreatestToolMm = 400;
/// A larger number with no unit, in an inch program, is a metric tool's size.
constexpr double kGreatestDrillInches = 4;
constexpr double kLeastPointAngleDeg = 60;

/// A word in capitals, a number, or one other sign.
struct Token {
    std::string text;
    bool joined = false;  // no space stands before it

    bool isNumber() const { return isAsciiDigit(text.back()) || (text.size() > 1 && isAsciiDigit(text.front())); }
    bool is(std::initializer_list<std::string_view> words) const { return std::ranges::count(words, text) != 0; }
};

std::size_t numberLength(std::string_view text) {
    const auto digit_at = [&](std::size_t i) { return i < text.size() && isAsciiDigit(text[i]); };
    std::size_t length = 0;
    while (digit_at(length)) ++length;
    if (length == text.size()) return length;
    const char sign = text[length];
    const bool goes_on = digit_at(length + 1) && (sign == '.' || (length > 0 && (sign == ',' || sign == '/')));
    if (!goes_on) return length + (length > 0 && sign == '.' ? 1 : 0);
    for (++length; digit_at(length);) ++length;
    return length;
}

std::vector<Token> tokensOf(std::string_view comment) {
    constexpr std::size_t kLongestComment = 200;
    std::string upper = toUpper(comment.substr(0, kLongestComment));
    // The signs for a diameter in UTF-8, and in Windows' western code page.
    for (const std::string_view sign : {"Ø", "ø", "⌀", "\xD8", "\xF8"}) {
        for (std::size_t at = upper.find(sign); at != std::string::npos; at = upper.find(sign))
            upper.replace(at, sign.size(), " DIA ");
    }
    std::vector<Token> tokens;
    bool joined = false;
    for (std::string_view rest = upper; !rest.empty();) {
        const bool abbreviates = joined && rest.front() == '.' && tokens.back().is({"NO", "DIA", "DIAM"});
        std::size_t length = abbreviates ? 0 : numberLength(rest);
        if (length == 0) length = std::ranges::find_if_not(rest, isAsciiLetter) - rest.begin();
        const bool kept = length != 0 || (rest.front() > ' ' && rest.front() != '_');
        length = std::max<std::size_t>(length, 1);
        if (kept) tokens.push_back({std::string(rest.substr(0, length)), joined});
        joined = kept;
        rest.remove_prefix(length);
    }
    return tokens;
}

/// The number that follows "T" or "TOOL" at `i`, past such signs and words as "-" and "NO.".
std::optional<int> toolNumberAt(const std::vector<Token>& tokens, std::size_t i) {
    if (!tokens[i].is({"T", "TOOL"})) return std::nullopt;
    const bool spelt_out = tokens[i].text == "TOOL";
    for (++i; spelt_out && i < tokens.size() && tokens[i].is({"-", "=", ":", "#", ".", "NO", "NUMBER"});) ++i;
    if (i == tokens.size() || tokens[i].text.size() > 8 || !std::ranges::all_of(tokens[i].text, isAsciiDigit))
        return {};
    if (i + 1 < tokens.size() && tokens[i + 1].is({"MM", "IN", "\""})) return std::nullopt;
    return std::stoi(tokens[i].text);
}

/// Reads each number of a comment in the light of the words around it, and keeps the likeliest diameter.
class SizeSearch {
public:
    SizeSearch(std::string_view comment, bool inch_program, bool about_tool)
        : tokens_(tokensOf(comment)), inch_program_(inch_program), about_tool_(about_tool) {
        const bool twist_drill = toolKindIn(comment) == ToolKind::Drill;  // centre drills have numbers of their own
        // What follows these words is the size of something else.
        const auto turns_aside = [](const Token& token) { return token.is({"FOR", "THRU", "THROUGH", "SHANK"}); };
        for (std::size_t i = 0; i < tokens_.size() && !(turns_aside(tokens_[i]) && (best_mm_ || at(i).text == "FOR"));
             ++i) {
            if (twist_drill) readGauge(i);
            if (tokens_[i].isNumber()) readNumber(i);
        }
    }

    std::optional<double> diameterMm() const { return best_mm_; }

private:
    enum class Evidence { None, Place, Unit, ByItsTool, Named };

    const Token& at(std::size_t i) const {
        static const Token kNothing{" "};
        return i < tokens_.size() ? tokens_[i] : kNothing;
    }

    /// The word that labels the token at `i`, as D does in "D = 6".
    const Token& labelOf(std::size_t i) const {
        for (--i; at(i).is({"=", "-", ":", "."});) --i;
        return at(i);
    }

    void offer(Evidence evidence, double mm) {
        if (evidence <= best_ || mm < kLeastToolMm || mm > kGreatestToolMm) return;
        best_ = evidence;
        best_mm_ = mm;
    }

    void readGauge(std::size_t i) {
        const std::string& text = tokens_[i].text;
        if (text.size() == 1 && isAsciiLetter(text[0])) {
            const bool quoted = at(i - 1).text == "\"" && at(i + 1).text == "\"";
            const bool before_drill = at(i + 1).text == "DRILL" && !tokens_[i].is({"A", "C"}) && !tokens_[i].joined;
            if (quoted || before_drill || labelOf(i).is({"LET", "LTR", "LETTER"}))
                offer(Evidence::Unit, kLetterDrills[text[0] - 'A'] * kGaugeUnitMm);
        } else if (text.size() <= 2 && std::ranges::all_of(text, isAsciiDigit) && labelOf(i).is({"#", "NO"})) {
            const auto number = static_cast<std::size_t>(std::stoi(text));
            const bool other_number = at(i + 1).text == "-" || at(i - 2).text == "TOOL" || at(i - 3).text == "TOOL";
            if (number >= 1 && number <= kNumberDrills.size() && !other_number)
                offer(Evidence::Unit, kNumberDrills[number - 1] * kGaugeUnitMm);
        }
    }

    /// A fraction takes the whole inches before it, as in "1-1/8" and "1 1/8".
    double valueAt(std::size_t i) const {
        std::string text = tokens_[i].text;
        std::ranges::replace(text, ',', '.');
        const std::vector<std::string> parts = split(text, '/');
        if (parts.size() == 1) return parseNumber(text).value_or(0);
        const std::size_t whole = at(i - 1).text == "-" ? i - 2 : i - 1;
        const bool mixed = at(whole).is({"1", "2", "3"}) && !at(whole).joined && !labelOf(whole).is({"T", "TOOL"});
        return parseNumber(parts[0]).value_or(0) / std::max(1.0, parseNumber(parts[1]).value_or(1)) +
               (mixed ? std::stoi(at(whole).text) : 0);
    }

    /// An angle, a length, a count, a thread, or the number of something. `next` is the token after its unit.
    bool measuresSomethingElse(std::size_t i, std::size_t next, bool whole) const {
        const Token &label = labelOf(i), &after = at(next);
        if (after.is({"DEG",   "DEGREE", "DEGREES", "POINT", "PT",  "FL",  "FLT",   "FLUTE", "FLUTES", "XD", "DEEP",
                      "DEPTH", "DP",     "LONG",    "LG",    "LOC", "OAL", "THICK", "PLCS",  "RPM",    "%"}) ||
            (after.joined && after.text == "X" && whole && !at(next + 1).joined) ||
            (after.joined && after.text == "-" && at(next + 1).isNumber() && at(next + 1).joined)) {
            return true;
        }
        if (label.is({"CR", "TAPER", "ZMIN", "ZMAX", "LEN", "LENGTH", "DEPTH", "PECK", "ANGLE", "OFF", "OFFSET"}))
            return true;
        if (whole && label.is({"T", "TOOL", "#", "NO", "OP", "ID", "NUMBER"})) return true;
        const bool tied = tokens_[i].joined || at(i - 1).text == "=";
        return tied && isAsciiLetter(label.text[0]) && label.text.size() <= 2 && label.text != "D";
    }

    void readNumber(std::size_t i) {
        const std::string& text = tokens_[i].text;
        const bool metric = at(i + 1).text == "MM", imperial = at(i + 1).is({"\"", "IN", "INCH"});
        const bool fraction = text.find('/') != std::string::npos;
        const bool whole = std::ranges::all_of(text, isAsciiDigit) && !metric && !imperial;
        const std::size_t next = metric || imperial ? i + 2 : i + 1;
        if (measuresSomethingElse(i, next, whole)) return;
        const double value = valueAt(i);
        const bool inches = !metric && (imperial || fraction || (inch_program_ && value <= kGreatestDrillInches));
        const double mm = inches ? value * kMmPerInch : value;
        const Token& label = labelOf(i);
        if (label.text == "D" && whole && at(i - 1).text != "=") {
            // Beside an H, D5 is the number of an offset.
            if (std::ranges::count(tokens_, "H", &Token::text) == 0) offer(Evidence::Place, mm);
        } else if (label.is({"D", "DIA", "DIAM", "DIAMETER", "DURCHMESSER", "SIZE"}) ||
                   (label.text.ends_with('D') && at(i - 1).text == "=")) {
            offer(Evidence::Named, mm);
        } else if (standsByItsTool(i, next, whole) && !(whole && value >= kLeastPointAngleDeg)) {
            offer(Evidence::ByItsTool, mm);
        } else if (metric || imperial || fraction || at(next).is({"DIA", "DIAM"})) {
            offer(Evidence::Unit, mm);
        } else if (!whole) {
            offer(Evidence::Place, mm);
        }
    }

    /// "8 DRILL", "DRILL 8.0", or a tool's own "DRILL 8". Elsewhere, "DRILL 8" is the eighth operation.
    bool standsByItsTool(std::size_t i, std::size_t next, bool whole) const {
        const auto names_tool = [](const Token& token) { return toolKindIn(token.text) != ToolKind::NotSaid; };
        if (whole && tokens_[i].joined) return false;
        if ((about_tool_ || !whole) && names_tool(labelOf(i))) return true;
        return names_tool(at(next)) || (at(next).is({"HSS", "CRB"}) && names_tool(at(next + 1)));
    }

    std::vector<Token> tokens_;
    bool inch_program_, about_tool_;
    Evidence best_ = Evidence::None;
    std::optional<double> best_mm_;
};

}  // namespace

bool hasWordStarting(std::string_view comment, std::initializer_list<std::string_view> starts) {
    const std::string upper = toUpper(comment);
    return std::ranges::any_of(starts, [&](std::string_view start) {
        for (std::size_t at = upper.find(start); at != std::string::npos; at = upper.find(start, at + 1)) {
            if (at == 0 || !isAsciiLetter(upper[at - 1])) return true;
        }
        return false;
    });
}

std::optional<int> toolListedBy(std::string_view comment) {
    const std::vector<Token> tokens = tokensOf(comment);
    bool first_word = true;
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
        const bool labelled = tokens[i].text == "TOOL" && tokens[i + 1].is({"-", "=", ":"});
        if (const std::optional<int> tool = toolNumberAt(tokens, i); tool && (first_word || labelled)) return tool;
        first_word = first_word && !isAsciiLetter(tokens[i].text[0]);
    }
    return std::nullopt;
}

bool speaksOfToolChange(std::string_view comment) {
    return hasWordStarting(comment, {"CHANGE", "TOOLCHANGE", "SWAP", "INSERT", "LOAD", "FIT ", "WERKZEUGWECHSEL"});
}

std::optional<int> lastToolNamedIn(std::string_view comment) {
    const std::vector<Token> tokens = tokensOf(comment);
    for (std::size_t i = tokens.size(); i-- > 0;) {
        if (const std::optional<int> tool = toolNumberAt(tokens, i)) return tool;
    }
    return std::nullopt;
}

ToolKind toolKindIn(std::string_view comment) {
    const auto names_drill = [](const Token& token) {
        return hasWordStarting(
            token.text, {"DRILL", "DRL", "TWIST", "BOHRER", "SPIRALBOHRER", "SVERLO", "BROCA", "FORET", "JOBBER"});
    };
    const auto names_finisher = [](const Token& token) {
        return token.is({"TAP", "TAPPING", "RMR", "BORING"}) ||
               hasWordStarting(token.text,
                               {"REAM", "REIBAHLE", "GEWINDEBOHRER", "METCHIK", "RAZVERTKA", "RASTOCH", "SHTANGA"});
    };
    // The first counts, as in "REAMER - DRILL FIRST", but a "TAP DRILL" is a drill.
    const std::vector<Token> tokens = tokensOf(comment);
    const auto drill = std::ranges::find_if(tokens, names_drill),
               finisher = std::ranges::find_if(tokens, names_finisher);
    if (finisher < drill && (drill == tokens.end() || drill != finisher + 1)) return ToolKind::Finisher;
    if (hasWordStarting(toUpper(comment) + ' ', {"SPOT", "CENTER", "CENTRE", "CENTR.", "C-DRILL", "CHAMFER", "COUNTERS",
                                                 "CSINK", "COUNTERB", "CBORE", "MILL ", "MILL|", "ENDMILL", "EM ",
                                                 "E.M.", "ENGRAV", "ZENTRIER", "FRAESER", "FREZA"})) {
        return ToolKind::OtherCutter;
    }
    return drill != tokens.end() ? ToolKind::Drill : ToolKind::NotSaid;
}

std::optional<double> toolDiameterMm(std::string_view comment, bool inch_program, bool about_tool) {
    if (!about_tool && toolKindIn(comment) == ToolKind::NotSaid && !hasWordStarting(comment, {"TOOL", "BIT"}))
        return {};
    return SizeSearch(comment, inch_program, about_tool).diameterMm();
}

}  // namespace swarf::gcode
