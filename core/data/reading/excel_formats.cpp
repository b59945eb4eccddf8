#include "core/data/reading/excel_formats.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/base/text.h"

namespace swarf::reading {
namespace {

constexpr long long kSecondsInADay = 86'400;
constexpr double kLastExcelDay = 2'958'465;  // 31 December 9999

std::string clockText(long long seconds) {
    return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

std::string dateText(long long seconds, bool from_1904) {
    namespace chrono = std::chrono;
    // Excel counts a 29 February 1900, so its days from March 1900 on run from 30 December 1899.
    const chrono::sys_days origin = from_1904 ? chrono::year(1904) / 1 / 1 : chrono::year(1899) / 12 / 30;
    const chrono::year_month_day day = origin + chrono::days(seconds / kSecondsInADay);
    const std::string date = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()),
                                         static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
    return seconds % kSecondsInADay == 0 ? date : date + " " + clockText(seconds % kSecondsInADay);
}

/// A format code without its literal text, colours and conditions: `0.0 "mm"` has no month in it.
std::string placeholdersOf(std::string_view code) {
    std::string kept;
    for (std::size_t at = 0; at < code.size(); ++at) {
        if (code[at] == '"' || code[at] == '[') {
            at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
        } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
            ++at;
        } else {
            kept += code[at];
        }
    }
    return toLower(kept);
}

}  // namespace

void ExcelFormats::defineFormat(std::size_t id, std::string_view code) {
    const std::string signs = placeholdersOf(code);
    const auto has = [&signs](std::string_view any) { return signs.find_first_of(any) != std::string::npos; };
    const bool digits = has("#?") || signs.starts_with('0') || signs.find("general") != std::string::npos;
    formats_[id] = has("%")     ? Shown::Percent
                   : digits     ? Shown::Plain
                   : has("dy")  ? Shown::Date
                   : has("hs:") ? Shown::Duration
                   : has("m")   ? Shown::Date
                                : Shown::Plain;
}

ExcelFormats::Shown ExcelFormats::shownAs(std::size_t style) const {
    if (style >= format_of_style_.size()) return Shown::Plain;
    const std::size_t id = format_of_style_[style];
    if (const auto defined = formats_.find(id); defined != formats_.end()) return defined->second;
    // The built-in formats of ECMA-376 part 1, 18.8.30.
    const auto within = [id](std::size_t first, std::size_t last) { return id >= first && id <= last; };
    if (within(9, 10)) return Shown::Percent;
    if (within(18, 21) || within(32, 35) || within(45, 47)) return Shown::Duration;
    return within(14, 22) || within(27, 36) || within(50, 58) ? Shown::Date : Shown::Plain;
}

void ExcelFormats::addNumber(Grid& grid, std::size_t line, std::size_t column, double value, std::size_t style) const {
    const Shown shown = shownAs(style);
    if (shown == Shown::Percent) return grid.addNumber(line, column, value, CellKind::Percent);
    if (shown == Shown::Plain || !(value >= 0 && value <= kLastExcelDay)) return grid.addNumber(line, column, value);
    const long long seconds = std::llround(value * kSecondsInADay);
    grid.addText(line, column, shown == Shown::Date ? dateText(seconds, from_1904_) : clockText(seconds));
}

}  // namespace swarf::reading
