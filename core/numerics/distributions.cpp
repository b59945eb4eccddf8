#include "core/numerics/distributions.h"

#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace swarf {
namespace {

// Boost would otherwise work in long double, at several times the cost.
using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
using NormalDistribution = boost::math::normal_distribution<double, InDoubles>;
using StudentDistribution = boost::math::students_t_distribution<double, InDoubles>;
using FisherDistribution = boost::math::fisher_f_distribution<double, InDoubles>;

}  // namespace

double normalQuantile(double probability) { return quantile(NormalDistribution(), probability); }

double studentQuantile(double probability, double degrees_of_freedom) {
    return quantile(StudentDistribution(degrees_of_freedom), probability);
}

double fisherUpperTail(double f, double numerator_freedom, double denominator_freedom) {
    if (f <= 0) return 1;
    if (std::isinf(f)) return 0;
    return cdf(complement(FisherDistribution(numerator_freedom, denominator_freedom), f));
}

double sampleMean(std::span<const double> values) {
    return values.empty() ? 0 : std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double sampleDeviation(std::span<const double> values) {
    if (values.size() < 2) return 0;
    const double mean = sampleMean(values);
    double sum = 0;
    for (const double value : values) sum += (value - mean) * (value - mean);
    return std::sqrt(sum / static_cast<double>(values.size() - 1));
}

double rootMeanSquare(std::span<const double> values) {
    if (values.empty()) return 0;
    const double sum = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
    return std::sqrt(sum / static_cast<double>(values.size()));
}

double sampleQuantile(std::vector<double> values, double share) {
    if (values.empty()) return 0;
    const double place = std::clamp(share, 0.0, 1.0) * static_cast<double>(values.size() - 1);
    const auto below = values.begin() + static_cast<std::ptrdiff_t>(place);
    std::nth_element(values.begin(), below, values.end());
    if (place == std::floor(place)) return *below;
    return std::lerp(*below, *std::min_element(below + 1, values.end()), place - std::floor(place));
}

}  // namespace swarf
