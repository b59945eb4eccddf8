#include "core/numerics/vector_kernels.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "tests/core/numerics/random_matrix.h"
#include "tests/support/instruction_sets.h"

namespace swarf::test {
namespace {

using Numbers = std::span<const double>;
using Written = std::span<double>;

/// To past four of the widest vectors, so that each loop ends in every way that it can.
constexpr std::size_t kLongestArray = 41;

/// `kernel(columns, out)` gets two rows of inputs, a and b, and `out` starts as a copy of b. It must leave plain(a, b)
/// at each place, and nothing past the end.
template <class Kernel, class Plain>
void expectAtEachPlace(const char* name, Kernel kernel, Plain plain) {
    onEveryInstructionSet([&] {
        for (std::size_t length = 1; length <= kLongestArray; ++length) {
            const Matrix columns = randomMatrix(2, length);
            std::vector<double> out(length + 8, 7), expected = out;
            for (std::size_t i = 0; i < length; ++i) {
                out[i] = columns(1, i);
                expected[i] = plain(columns(0, i), columns(1, i));
            }
            kernel(columns, std::span(out).first(length));
            ASSERT_THAT(out, closeTo(expected, 1e-14)) << name << ", length " << length;
        }
    });
}

TEST(VectorKernels, DoArithmeticAsPlainLoopsDo) {
    expectAtEachPlace(
        "addScaled", [](const Matrix& in, Written out) { simd::addScaled(0.3, in.row(0), out); },
        [](double a, double b) { return b + 0.3 * a; });
    expectAtEachPlace(
        "scale", [](const Matrix&, Written out) { simd::scale(-0.7, out); }, [](double, double b) { return -0.7 * b; });
    expectAtEachPlace(
        "multiplyEach", [](const Matrix& in, Written out) { simd::multiplyEach(in.row(0), out, out); },
        [](double a, double b) { return a * b; });
    expectAtEachPlace(
        "squaredDifferences", [](const Matrix& in, Written out) { simd::squaredDifferences(0.4, in.row(0), out); },
        [](double a, double) { return (a - 0.4) * (a - 0.4); });
    expectAtEachPlace(
        "sigmoidSlopes", [](const Matrix& in, Written out) { simd::sigmoidSlopes(in.row(0), out); },
        [](double s, double error) { return error * s * (1 - s); });
}

TEST(VectorKernels, GiveDistancesAndCurvesAsPlainLoopsDo) {
    const std::vector point{0.5, -1.0};
    const auto square = [](double a, double b) { return (a - 0.5) * (a - 0.5) + (b + 1) * (b + 1); };
    expectAtEachPlace(
        "squaredDistances", [&](const Matrix& in, Written out) { simd::squaredDistances(point, in, out); }, square);
    expectAtEachPlace(
        "gaussians", [&](const Matrix& in, Written out) { simd::gaussians(point, in, 0.3, out); },
        [&](double a, double b) { return std::exp(-0.3 * square(a, b)); });
    expectAtEachPlace(
        "exponentials",
        [&](const Matrix& in, Written out) {
            simd::squaredDistances(point, in, out);
            simd::exponentials(-0.3, out, out);
        },
        [&](double a, double b) { return std::exp(-0.3 * square(a, b)); });
    expectAtEachPlace(
        "logistics", [](const Matrix&, Written out) { simd::logistics(out); },
        [](double, double b) { return 1 / (1 + std::exp(-b)); });
    for (const bool decays : {false, true}) {
        expectAtEachPlace(
            "maternValues",
            [&](const Matrix& in, Written out) {
                std::vector<double> other(out.size());
                simd::squaredDistances(point, in, out);
                simd::maternValues(out, decays ? other : out, decays ? out : other);
            },
            [&](double a, double b) {
                const double s = std::sqrt(3 * square(a, b));
                return (decays ? 1 : 1 + s) * std::exp(-s);
            });
    }
}

TEST(VectorKernels, SumAndFindTheLeastAsPlainLoopsDo) {
    onEveryInstructionSet([] {
        for (std::size_t length = 1; length <= kLongestArray; ++length) {
            Matrix rows = randomMatrix(2, length);
            double product = 0;
            for (std::size_t i = 0; i < length; ++i) product += rows(0, i) * rows(1, i);
            EXPECT_NEAR(simd::dot(rows.row(0), rows.row(1)), product, 1e-13) << length;
            for (double& value : rows.row(0)) value += 10;  // above the zeros that pad a short vector
            EXPECT_EQ(simd::least(rows.row(0)), std::ranges::min(rows.row(0))) << length;
        }
    });
}

TEST(VectorKernels, GiveTheExponentialOverItsWholeRange) {
    onEveryInstructionSet([] {
        std::vector<double> powers;
        for (int step = -7000; step <= 7000; ++step) powers.push_back(step / 67.3);
        std::vector<double> values(powers.size());
        simd::exponentials(1, powers, values);
        for (std::size_t i = 0; i < powers.size(); ++i)
            ASSERT_NEAR(values[i] / std::exp(std::clamp(powers[i], -100.0, 100.0)), 1, 2e-14) << powers[i];
    });
}

/// C is three columns wider than the product, and those must stay as they are.
void expectProduct(std::size_t rows, std::size_t columns, std::size_t depth, bool transposed) {
    const Matrix a = randomMatrix(rows, depth), b = randomMatrix(depth, columns),
                 stored = transposed ? a.transposed() : a;
    Matrix c = randomMatrix(rows, columns + 3), expected = c;
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < columns; ++j) {
            for (std::size_t k = 0; k < depth; ++k) expected(i, j) -= 0.5 * a(i, k) * b(k, j);
        }
    }
    simd::addProduct({-0.5, stored.cells().data(), transposed ? 1 : depth, transposed ? rows : 1, b.cells().data(),
                      columns, c.cells().data(), c.columns(), rows, columns, depth});
    EXPECT_THAT(c.cells(), closeTo({expected.cells().begin(), expected.cells().end()}, 1e-12))
        << rows << " by " << columns << " by " << depth;
}

TEST(VectorKernels, MultiplyMatricesAtSizesAroundEveryTileEdge) {
    onEveryInstructionSet([] {
        for (const std::size_t rows : {1, 4, 7}) {
            for (const std::size_t columns : {1, 2, 3, 7, 8, 9, 16, 27}) {
                expectProduct(rows, columns, 5, false);
                expectProduct(rows, columns, 131, true);
            }
        }
    });
}

/// Every third variable cannot rise, and every fourth cannot fall.
void expectSmoStep(std::size_t size) {
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    Matrix rows = randomMatrix(5, size);
    const Written gradient = rows.row(0), raise = rows.row(1), lower = rows.row(2);
    const Numbers raised_row = rows.row(3), lowered_row = rows.row(4);
    const std::vector<double> diagonal(size, 6);
    std::vector<double> stepped, rises, falls, gains;
    for (std::size_t i = 0; i < size; ++i) {
        if (i % 3 == 0) raise[i] = kInfinity;
        if (i % 4 == 0) lower[i] = -kInfinity;
        stepped.push_back(gradient[i] + 0.2 * (raised_row[i] - lowered_row[i]));
        rises.push_back(stepped[i] + raise[i]);
        falls.push_back(stepped[i] + lower[i]);
    }
    const std::size_t raised = std::ranges::min_element(rises) - rises.begin();
    for (std::size_t i = 0; i < size; ++i)
        gains.push_back(std::pow(std::max(falls[i] - rises[raised], 0.0), 2) / (12 - 2 * raised_row[i]));

    const simd::SmoArrays arrays{gradient.data(), raise.data(), lower.data(), diagonal.data(), size};
    const simd::SmoExtremes extremes = simd::stepAndScan(arrays, 0.2, raised_row.data(), lowered_row.data());
    EXPECT_THAT(gradient, closeTo(stepped, 1e-14));
    EXPECT_EQ(extremes.best_to_raise, raised);
    EXPECT_NEAR(extremes.least_raise, rises[raised], 1e-14);
    EXPECT_NEAR(extremes.greatest_lower, std::ranges::max(falls), 1e-14);
    EXPECT_EQ(simd::bestToLower(arrays, raised, raised_row.data()), std::ranges::max_element(gains) - gains.begin());
}

TEST(VectorKernels, PickThePairThatAPlainSmoStepPicks) {
    onEveryInstructionSet([] {
        for (std::size_t blocks = 1; blocks <= 12; ++blocks) expectSmoStep(blocks * simd::kSmoPadding);
    });
}

}  // namespace
}  // namespace swarf::test
