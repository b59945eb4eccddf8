#include "core/data/reading/summary_labels.h"

#include <algorithm>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/data/quantity_names.h"

namespace swarf::reading {
namespace {

constexpr std::size_t kLongestSummaryLabelBytes = 40;
constexpr std::string_view kNeverLevels[] = {"usl",
                                             "lsl",
                                             "ucl",
                                             "lcl",
                                             "cpk",
                                             "ppk",
                                             "σ",
                                             "x̄",
                                             "xbar",
                                             "x bar",
                                             "upper limit",
                                             "lower limit",
                                             "upper tol",
                                             "lower tol",
                                             "std error",
                                             "standard error",
                                             "standardabweichung",
                                             "upper spec",
                                             "lower spec",
                                             "upper spec limit",
                                             "lower spec limit"};
constexpr std::string_view kMeanSymbols[] = {"Ø", "ø", "⌀", "∅", "Σ", "∑"};
// "CP" is also a grade of titanium, and "PP" a plastic.
constexpr std::string_view kOftenLevels[] = {"nominal", "target", "limit", "spec", "tolerance", "tol", "sigma",
                                             "cp",      "pp",     "cv",    "soll", "sollwert",  "µ",   "μ"};
constexpr std::string_view kQualifiers[] = {"overall",    "grand",  "value",  "values", "of",     "all", "the",
                                            "arithmetic", "sample", "column", "runs",   "trials", "±"};
constexpr std::string_view kStatistics[] = {"mean", "average", "avg", "median", "total", "stdev", "mittelwert"};

}  // namespace

SummarySign summarySignOf(std::string_view label) {
    if (label.size() > kLongestSummaryLabelBytes) return SummarySign::None;
    if (isSummaryLabel(label)) return SummarySign::Usual;
    label = trim(label.substr(0, label.find_first_of("([,=", 1)));
    if (std::ranges::count(kMeanSymbols, label) > 0) return SummarySign::Usual;
    std::string lower = toLower(label);
    std::ranges::replace_if(
        lower, [](char c) { return c == '.' || c == ':' || c == '_' || c == '-'; }, ' ');
    std::vector<std::string> words = split(lower, ' ');
    std::erase_if(words,
                  [](const std::string& word) { return word.empty() || std::ranges::count(kQualifiers, word) > 0; });
    if (words.empty()) return SummarySign::None;
    const std::string bare = join(words, " ");
    if (std::ranges::count(kNeverLevels, bare) > 0) return SummarySign::Sure;
    if (isSummaryLabel(bare)) return SummarySign::Usual;
    // "3 avg" and "Run 3 mean" are trials.
    const auto is_statistic = [](const std::string& word) { return std::ranges::count(kStatistics, word) > 0; };
    const bool names_statistic = is_statistic(words.front()) ||
                                 (is_statistic(words.back()) && bare.find_first_of("0123456789") == std::string::npos);
    return names_statistic || std::ranges::count(kOftenLevels, bare) > 0 ? SummarySign::Weak : SummarySign::None;
}

}  // namespace swarf::reading
