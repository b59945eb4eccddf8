#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/base/message.h"
#include "core/data/table.h"

namespace swarf {

inline constexpr double kGreyResolution = 0.5;

/// Deng's grey relational grades: how closely each series follows the reference. Every series is scaled to 0..1; with
/// D = |reference - series|, the grade is the mean of (Dmin + rho Dmax) / (D + rho Dmax), where the extremes are taken
/// over all series. Check: reference 0, 1, 2 gives 1 for the series 5, 6, 7 and 5/9 for 2, 1, 0.
///
/// All series have the reference's length. Each is compared on the rows where neither it nor the reference is
/// kMissing, and has no grade if either of the two is constant on those rows.
std::vector<std::optional<double>> greyRelationalGrades(std::span<const double> reference,
                                                        const std::vector<std::vector<double>>& series,
                                                        double rho = kGreyResolution);

struct GreyGrade {
    std::string name;  // of the column, without its unit
    double grade = 0;
    /// Pearson's. A grade is low for a column that falls as the target rises, however closely: this shows it.
    double correlation = 0;
};

struct GreyRanking {
    std::vector<GreyGrade> grades;  // highest first
    std::size_t rows_used = 0;
    std::vector<Message> notes;  // rows and columns left out, and why
};

/// Grades columns against a target, on the rows that have them all. Throws InputError.
GreyRanking rankByGreyRelation(const Table& table, const std::string& target, const std::vector<std::string>& inputs,
                               double rho = kGreyResolution);

}  // namespace swarf
