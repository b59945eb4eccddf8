#include "core/numerics/linear_algebra.h"

#include <gmock/gmock.h>

#include <cmath>

#include "core/numerics/distributions.h"
#include "tests/core/numerics/random_matrix.h"
#include "tests/support/instruction_sets.h"

namespace swarf::test {
namespace {

TEST(LeastSquaresFit, MatchesTheTextbookLine) {
    const LeastSquares fit =
        solveLeastSquares(Matrix::fromRows({{1, 1}, {1, 2}, {1, 3}, {1, 4}}), std::vector{6.0, 5.0, 7.0, 10.0});
    EXPECT_THAT(fit.coefficients, closeTo({3.5, 1.4}));
    EXPECT_NEAR(fit.residual_sum_of_squares, 4.2, 1e-12);
    EXPECT_THAT(fit.inverse_gram.column(1), closeTo({-0.5, 0.2}));
}

TEST(LeastSquaresFit, DropsTheLaterOfDependentColumnsWhateverTheirScale) {
    const Matrix a = Matrix::fromRows({{1, 1e-9, 2e9, 1}, {1, 2e-9, 4e9, 4}, {1, 3e-9, 6e9, 9}, {1, 4e-9, 8e9, 16}});
    const LeastSquares fit = solveLeastSquares(a, std::vector{3.0, 6.0, 11.0, 18.0});
    EXPECT_THAT(fit.dependent_columns, testing::ElementsAre(2));
    EXPECT_NEAR(fit.coefficients[0], 2, 1e-9);
    EXPECT_NEAR(fit.coefficients[3], 1, 1e-9);
}

TEST(LeastSquaresFit, GivesResidualsWhenAColumnInTheMiddleGoes) {
    const Matrix a = Matrix::fromRows({{1, 2, 1}, {1, 2, 2}, {1, 2, 3}, {1, 2, 4}});
    const LeastSquares fit = solveLeastSquares(a, std::vector{6.0, 5.0, 7.0, 10.0});
    EXPECT_THAT(fit.residuals, closeTo({1.1, -1.3, -0.7, 0.9}));
    EXPECT_THAT(fit.inverse_gram.column(2), closeTo({-0.5, 0, 0.2}));
}

TEST(LeastSquaresFit, TakesMoreColumnsThanRowsAndNoRankAtAll) {
    const std::vector b{3.0, 5.0};
    EXPECT_THAT(solveLeastSquares(Matrix::fromRows({{1, 1, 7}, {1, 2, 9}}), b).coefficients, closeTo({1, 2, 0}));
    EXPECT_THAT(solveLeastSquares(Matrix(2, 2), b).residuals, closeTo(b));
}

TEST(NonNegativeFit, MeetsItsOptimalityConditions) {
    for (std::size_t size = 2; size < 12; ++size) {
        const Matrix gram = gramMatrix(randomMatrix(size + 3, size));
        const std::vector<double> b = randomMatrix(size, 1).column(0), x = solveNonNegative(gram, b),
                                  pull = multiply(gram, x);
        for (std::size_t j = 0; j < size; ++j) {
            EXPECT_GE(x[j], 0);
            EXPECT_GE(pull[j] - b[j], -1e-9);
            EXPECT_NEAR(x[j] * (pull[j] - b[j]), 0, 1e-9);
        }
    }
}

TEST(ConditionNumber, MatchesTheHilbertMatrix) {
    EXPECT_NEAR(conditionNumber(Matrix::fromRows(
                    {{1, 1 / 2.0, 1 / 3.0}, {1 / 2.0, 1 / 3.0, 1 / 4.0}, {1 / 3.0, 1 / 4.0, 1 / 5.0}})),
                524.0568, 1e-3);
}

TEST(CholeskyFactor, RefusesAnIndefiniteMatrixAndGivesTheDeterminantOfAnother) {
    EXPECT_FALSE(Cholesky::of(Matrix::fromRows({{1, 2}, {2, 1}})));
    EXPECT_NEAR(Cholesky::of(Matrix::fromRows({{4, 2}, {2, 3}}))->lnDeterminant(), std::log(8), 1e-12);
}

TEST(CholeskyFactor, InvertsAtSizesAroundEveryBlockEdge) {
    onEveryInstructionSet([] {
        for (const std::size_t size : {1, 3, 8, 17, 67, 211}) {
            const Matrix a = gramMatrix(randomMatrix(size + 20, size));
            const Cholesky factor = Cholesky::of(a).value();
            Matrix product = multiply(a, factor.inverse());
            for (std::size_t i = 0; i < size; ++i) product(i, i) -= 1;
            EXPECT_LT(rootMeanSquare(product.cells()), 1e-11) << size;
            const Matrix b = randomMatrix(size, 70);
            EXPECT_THAT(multiply(a, factor.solve(b.column(0))), closeTo(b.column(0)));
            EXPECT_THAT(factor.solveLowerColumns(b).column(69), closeTo(factor.solveLower(b.column(69))));
        }
    });
}

TEST(Distributions, MatchPrintedTables) {
    EXPECT_NEAR(normalQuantile(0.975), 1.959964, 1e-6);
    EXPECT_NEAR(studentQuantile(0.975, 10), 2.228139, 1e-6);
    EXPECT_NEAR(fisherUpperTail(4.964603, 1, 10), 0.05, 1e-6);
    EXPECT_DOUBLE_EQ(sampleQuantile({4, 1, 3, 2}, 0.5), 2.5);
}

}  // namespace
}  // namespace swarf::test
