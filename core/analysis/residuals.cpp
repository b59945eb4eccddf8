#include "core/analysis/residuals.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/analysis/correlation.h"
#include "core/numerics/distributions.h"

namespace swarf {
namespace {

using analysis::correlation;
using analysis::ranksOf;

constexpr std::size_t kLeastRowsToJudge = 8;
constexpr double kPatternChance = 0.01;
/// With thousands of rows even a harmless pattern is significant.
constexpr double kLeastCorrelation = 0.15;

/// The t test of a correlation, as F = t^2.
bool isPattern(double r, double degrees) {
    if (std::abs(r) < kLeastCorrelation) return false;
    return std::abs(r) >= 1 || fisherUpperTail(r * r * degrees / (1 - r * r), 1, degrees) < kPatternChance;
}

/// The correlation of the residuals with the square of the prediction, once its straight line is taken out of both.
double bendOf(const std::vector<double>& residuals, std::span<const double> predicted) {
    std::vector<double> squares = analysis::scaledToUnit(predicted);
    if (squares.empty()) return 0;
    for (double& value : squares) value *= value;
    const double with_line = correlation(residuals, predicted);
    const double between = correlation(squares, predicted);
    const double left = (1 - with_line * with_line) * (1 - between * between);
    return left < 1e-9 ? 0 : (correlation(residuals, squares) - with_line * between) / std::sqrt(left);
}

/// Shapiro and Francia's test, with Royston's (1993) normal approximation.
bool isFarFromNormal(const ResidualReport& report) {
    const double r = correlation(report.residuals, report.normal_scores);
    constexpr double kHarmless = 0.985;
    if (r > kHarmless) return false;
    const double u = std::log(static_cast<double>(report.residuals.size()));
    const double v = std::log(u);
    const double z = (std::log(1 - r * r) + 1.2725 - 1.0521 * (v - u)) / (1.0308 - 0.26758 * (v + 2 / u));
    return z > normalQuantile(1 - kPatternChance);
}

/// `count` is of independent misses.
void findPatterns(std::span<const double> predicted, double count, ResidualReport& report) {
    std::vector<double> sizes;
    for (const double residual : report.residuals) sizes.push_back(std::abs(residual));
    std::vector<double> order(predicted.size());
    std::iota(order.begin(), order.end(), 0.0);

    if (isPattern(bendOf(report.residuals, predicted), count - 3)) {
        report.findings.emplace_back("The misses follow a curve, so the model lacks a bend or an interaction.");
    }
    if (const double r = correlation(ranksOf(sizes), ranksOf(predicted)); isPattern(r, count - 2)) {
        report.findings.emplace_back(r > 0 ? "The misses grow with the prediction, so trust large values less."
                                           : "The misses shrink as the prediction grows, so trust small values less.");
    }
    if (isPattern(correlation(ranksOf(report.residuals), order), count - 2)) {
        report.findings.emplace_back(
            "The misses drift from the first row to the last. Tool wear or warm-up may be an "
            "input that the model lacks.");
    }
    if (isFarFromNormal(report)) {
        report.findings.emplace_back("The misses are not bell-shaped. Check the rows with the largest ones.");
    }
}

}  // namespace

ResidualReport diagnoseResiduals(std::span<const double> measured, std::span<const double> predicted,
                                 std::size_t fitted_terms) {
    ResidualReport report;
    const auto count = static_cast<double>(measured.size());
    for (std::size_t i = 0; i < measured.size(); ++i) {
        report.residuals.push_back(measured[i] - predicted[i]);
    }
    report.mean = sampleMean(report.residuals);
    report.deviation = sampleDeviation(report.residuals);
    for (const double rank : ranksOf(report.residuals)) {
        report.normal_scores.push_back(normalQuantile((rank - 0.375) / (count + 0.25)));
    }
    const bool exact_fit = report.deviation <= 1e-9 * rootMeanSquare(measured);
    report.judged = measured.size() >= kLeastRowsToJudge + fitted_terms && !exact_fit;
    if (report.judged) findPatterns(predicted, count - static_cast<double>(fitted_terms), report);
    return report;
}

}  // namespace swarf
