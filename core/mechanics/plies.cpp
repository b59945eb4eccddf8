#include "core/mechanics/plies.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/base/error.h"
#include "core/base/text.h"

namespace swarf {
namespace {

constexpr std::size_t kMostPlies = 500;
constexpr std::string_view kPlyAdvice = "list the plies in degrees, as in 0/45/-45/90 or [0/±45]2s";

std::vector<double> listedPlyAngles(std::string list) {
    constexpr std::string_view kDegreeSign = "°", kBothWays = "±";
    for (std::size_t at = 0; (at = list.find(kDegreeSign)) != std::string::npos;) list.erase(at, kDegreeSign.size());
    std::ranges::replace_if(
        list, [](char letter) { return letter == '/' || letter == ',' || letter == ';'; }, ' ');
    std::vector<double> plies_deg;
    for (const std::string& part : split(list, ' ')) {
        if (part.empty()) continue;
        const bool paired = part.starts_with(kBothWays);
        const std::optional<double> angle = parseNumber(part.substr(paired ? kBothWays.size() : 0));
        if (!angle || std::abs(*angle) > 360) reject("{} is no ply angle; {}", inQuotes(part), kPlyAdvice);
        plies_deg.push_back(*angle);
        if (paired) plies_deg.push_back(-*angle);
    }
    return plies_deg;
}

}  // namespace

std::vector<double> parsePlyAngles(std::string_view text) {
    std::string list = toLower(trim(text));
    if (list == "none") return {};
    const bool mirrored = list.ends_with('s');
    if (mirrored) list.pop_back();
    double repeats = 1;
    if (const std::size_t close = list.find_last_of("])");
        list.find_first_of("[(") == 0 && close != std::string::npos) {
        const std::string count(trim(list.substr(close + 1)));
        if (!count.empty()) repeats = parseNumber(count).value_or(0);
        if (repeats < 1 || repeats != std::floor(repeats))
            reject("{} is no number of repeats; {}", inQuotes(count), kPlyAdvice);
        list = list.substr(1, close - 1);
    }
    const std::vector<double> group = listedPlyAngles(list);
    if (group.empty() || static_cast<double>(group.size()) * repeats * (mirrored ? 2 : 1) > kMostPlies) {
        reject("a lay-up has from 1 to {} plies; {}", kMostPlies, kPlyAdvice);
    }
    std::vector<double> plies_deg;
    for (int i = 0; i < repeats; ++i) plies_deg.insert(plies_deg.end(), group.begin(), group.end());
    for (std::size_t i = mirrored ? plies_deg.size() : 0; i-- > 0;) plies_deg.push_back(plies_deg[i]);
    return plies_deg;
}

std::string formatPlyAngles(const std::vector<double>& plies_deg) {
    std::vector<std::string> angles;
    for (const double angle : plies_deg) angles.push_back(formatNumber(angle, 6));
    return angles.empty() ? "none" : join(angles, "/");
}

}  // namespace swarf
