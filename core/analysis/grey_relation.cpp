#include "core/analysis/grey_relation.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>

#include "core/analysis/correlation.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/models/usable_rows.h"

namespace swarf {
namespace {

std::vector<double> scaledGaps(std::span<const double> reference, const std::vector<double>& series) {
    std::vector<double> wanted;
    std::vector<double> found;
    for (std::size_t row = 0; row < reference.size(); ++row) {
        if (std::isnan(reference[row]) || std::isnan(series[row])) continue;
        wanted.push_back(reference[row]);
        found.push_back(series[row]);
    }
    wanted = analysis::scaledToUnit(wanted);
    found = analysis::scaledToUnit(found);
    if (wanted.empty()) return {};
    for (std::size_t row = 0; row < found.size(); ++row) found[row] = std::abs(wanted[row] - found[row]);
    return found;
}

}  // namespace

std::vector<std::optional<double>> greyRelationalGrades(std::span<const double> reference,
                                                        const std::vector<std::vector<double>>& series, double rho) {
    if (!(rho > 0 && rho <= 1)) reject("the resolution rho must be above 0 and at most 1, not {}", rho);
    std::vector<std::vector<double>> gaps;
    double least = std::numeric_limits<double>::infinity();
    double greatest = 0;
    for (const std::vector<double>& each : series) {
        for (const double gap : gaps.emplace_back(scaledGaps(reference, each))) {
            least = std::min(least, gap);
            greatest = std::max(greatest, gap);
        }
    }
    // The coefficient is a ratio of gaps, so it would magnify rounding error into a grade.
    const bool all_match = greatest < 1e-12;
    std::vector<std::optional<double>> grades(series.size());
    for (std::size_t i = 0; i < gaps.size(); ++i) {
        if (gaps[i].empty()) continue;
        double sum = 0;
        for (const double gap : gaps[i]) sum += all_match ? 1 : (least + rho * greatest) / (gap + rho * greatest);
        grades[i] = sum / static_cast<double>(gaps[i].size());
    }
    return grades;
}

GreyRanking rankByGreyRelation(const Table& table, const std::string& target, const std::vector<std::string>& inputs,
                               double rho) {
    const models::UsableRows selection = models::usableRows(table, {target, inputs});
    const std::vector<double> reference = selection.numbers(*selection.target);
    std::vector<std::vector<double>> series;
    for (const Column* column : selection.inputs) {
        if (column->isCategorical()) {
            reject("{}: {} holds text, which has no order to grade; leave it out, or look at its main effect instead",
                   table.name, inQuotes(column->name));
        }
        series.push_back(selection.numbers(*column));
    }

    GreyRanking ranking{.rows_used = selection.rows.size(), .notes = selection.notes};
    const auto grades = greyRelationalGrades(reference, series, rho);
    for (std::size_t i = 0; i < grades.size(); ++i) {
        const std::string& name = selection.inputs[i]->name;
        if (const auto grade = grades[i]) {
            ranking.grades.push_back({name, *grade, analysis::correlation(reference, series[i])});
        } else {
            ranking.notes.push_back(fmt::format("{} is constant, so it has no grade", inQuotes(name)));
        }
    }
    if (ranking.grades.empty()) reject("{}: every chosen input is constant; choose one that varies", table.name);
    std::ranges::stable_sort(ranking.grades, std::greater{}, &GreyGrade::grade);
    return ranking;
}

}  // namespace swarf
