#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "core/numerics/matrix.h"

// The inner loops of every model. Each is compiled for several instruction sets, and the best that the processor has
// is chosen at run time. An output may be the same array as an input.
namespace swarf::simd {

/// The name of the one in use, such as "AVX2".
std::string_view instructionSet();

double dot(std::span<const double> a, std::span<const double> b);
/// sums += factor · values.
void addScaled(double factor, std::span<const double> values, std::span<double> sums);
void scale(double factor, std::span<double> values);
void multiplyEach(std::span<const double> a, std::span<const double> b, std::span<double> products);
double least(std::span<const double> values);

/// exp(factor · value), and no less than exp(−100), which keeps slow subnormal numbers out of later sums.
void exponentials(double factor, std::span<const double> values, std::span<double> out);
/// 1 / (1 + exp(−value)).
void logistics(std::span<double> values);
/// The slope of each logistic, s·(1 − s), times the matching error.
void sigmoidSlopes(std::span<const double> sigmoids, std::span<double> errors);
/// From squared distances r², with s = √3·r: the Matérn 3/2 kernel (1 + s)·exp(−s), and exp(−s) for its slope.
void maternValues(std::span<const double> squares, std::span<double> values, std::span<double> decays);

/// From `point` to each of the points that are the columns of `columns`.
void squaredDistances(std::span<const double> point, const Matrix& columns, std::span<double> out);
/// exp(−gamma · each of those), in one pass, so that the arithmetic hides the wait for memory.
void gaussians(std::span<const double> point, const Matrix& columns, double gamma, std::span<double> out);
/// (value − from)².
void squaredDifferences(double from, std::span<const double> values, std::span<double> out);

/// C += factor · A · B, where A is rows × depth and B is depth × columns. A step is the distance between rows; A also
/// has a step between columns, so that it can be read transposed.
struct Product {
    double factor = 1;
    const double* a = nullptr;
    std::size_t a_row_step = 0, a_column_step = 1;
    const double* b = nullptr;
    std::size_t b_step = 0;
    double* c = nullptr;
    std::size_t c_step = 0;
    std::size_t rows = 0, columns = 0, depth = 0;
};
void addProduct(const Product& product);

/// The arrays of sequential minimal optimisation, each padded to a multiple of kSmoPadding. Raising variable i changes
/// the objective at the rate gradient[i] + raise[i], and lowering it at −(gradient[i] + lower[i]).
struct SmoArrays {
    double* gradient = nullptr;
    const double* raise = nullptr;  // +∞ where it cannot rise
    const double* lower = nullptr;  // −∞ where it cannot fall
    const double* diagonal = nullptr;
    std::size_t size = 0;
};
inline constexpr std::size_t kSmoPadding = 8;

struct SmoExtremes {
    std::size_t best_to_raise = 0;
    double least_raise = 0, greatest_lower = 0;
};
/// gradient += step · (raised_row − lowered_row), and the extremes afterwards, in one pass.
SmoExtremes stepAndScan(const SmoArrays& arrays, double step, const double* raised_row, const double* lowered_row);

/// A kernel that is not positive definite can give a pair no curvature, or a negative one.
inline constexpr double kLeastCurvature = 1e-12;
/// The variable whose fall, with the rise of `raised`, gains most by the second-order estimate.
std::size_t bestToLower(const SmoArrays& arrays, std::size_t raised, const double* raised_row);

}  // namespace swarf::simd
