#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/models/kinds/svr_settings.h"
#include "core/models/scaling.h"
#include "core/numerics/linear_algebra.h"
#include "tests/core/models/sample_trials.h"
#include "tests/support/errors.h"
#include "tests/support/libsvm_peer.h"
#include "tests/support/made_trials.h"

namespace swarf::test {
namespace {

using KernelForm = models::SvrKernel::Form;

Dataset standardisedTrials(std::size_t rows) {
    Dataset data = madeTrials(rows, 3, curvedTruth, 0.5);
    data.x = ColumnScaling::standardising(data.x).scaledRows(data.x);
    data.y = ColumnScaling::standardising(data.y).scaledValues(data.y);
    return data;
}

Matrix gaussianKernelMatrix(const Matrix& x, double gamma) {
    Matrix kernel(x.rows(), x.rows());
    for (std::size_t i = 0; i < x.rows(); ++i) {
        for (std::size_t j = 0; j < x.rows(); ++j) {
            const double distance = std::hypot(x(i, 0) - x(j, 0), x(i, 1) - x(j, 1), x(i, 2) - x(j, 2));
            kernel(i, j) = std::exp(-gamma * distance * distance);
        }
    }
    return kernel;
}

TEST(Svr, AgreesWithLibsvmOnEveryKernel) {
    const Dataset data = standardisedTrials(500);  // enough for shrinking to start
    for (const models::SvrKernel& kernel : {models::SvrKernel{KernelForm::Gaussian, 0.5},
                                            {KernelForm::Polynomial, 0.2, 1, 3},
                                            {KernelForm::Sigmoid, 0.01, 0},
                                            {KernelForm::Linear}}) {
        const std::string name(models::kSvrKernelNames[static_cast<std::size_t>(kernel.form)]);
        ModelSettings settings{{"kernel", name},
                               {"C", "3"},
                               {"gamma", std::to_string(kernel.gamma)},
                               {"epsilon", "0.1"},
                               {"tolerance", "1e-6"}};
        if (kernel.form == KernelForm::Polynomial) settings["degree"] = "3";
        const RegressorPtr model = fitRegressor(data, {"svr", settings});
        const LibsvmPeer peer(data.x, data.y, kernel, 3, 0.1, 1e-6);
        double worst = 0;
        for (std::size_t i = 0; i < data.rows(); ++i)
            worst = std::max(worst, std::abs(model->value(data.x.row(i)) - peer.value(data.x.row(i))));
        EXPECT_LT(worst, 1e-4) << name;  // libsvm keeps its kernel in single precision
    }
}

TEST(Svr, AgreesWithLibsvmWhenTheKernelOutgrowsItsCache) {
    const Dataset data = standardisedTrials(3500);
    const RegressorPtr model = fitRegressor(data, {"svr", {{"C", "1"}, {"gamma", "0.5"}, {"epsilon", "0.05"}}});
    const LibsvmPeer peer(data.x, data.y, {.gamma = 0.5}, 1, 0.05, 1e-3);
    for (std::size_t i = 0; i < data.rows(); i += 20)
        EXPECT_NEAR(model->value(data.x.row(i)), peer.value(data.x.row(i)), 3e-3);
}

TEST(Svr, GaussLossSolvesItsLinearSystem) {
    const Dataset data = standardisedTrials(60);
    const Matrix kernel = gaussianKernelMatrix(data.x, 0.5);
    // (K + I/C)·θ + bias = y, and Σθ = 0.
    Matrix system(61, 61, 1);
    for (std::size_t i = 0; i < 60; ++i) {
        std::ranges::copy(kernel.row(i), system.row(i).begin());
        system(i, i) += 1.0 / 10;
    }
    system(60, 60) = 0;
    std::vector<double> right = data.y;
    right.push_back(0);
    const std::vector<double> expected = solveLeastSquares(system, right).coefficients;

    models::SmoSolver solver({.gamma = 0.5}, data.x, data.y);
    EXPECT_NEAR(solver.solve(models::svrLoss("gauss").dual(10, 0), {1e-9}).bias, expected[60], 1e-7);
    for (std::size_t i = 0; i < 60; ++i) EXPECT_NEAR(solver.theta()[i], expected[i], 1e-7);
}

// At the optimum, θ / C is the slope of the loss at the residual. One solver does all five, so each is a warm start.
TEST(Svr, EveryLossMeetsItsOptimalityConditions) {
    constexpr double kC = 5, kWidth = 0.2, kSlack = 1e-6;
    const std::map<std::string_view, std::function<double(double)>> slopes{
        {"epsilon", [=](double r) { return std::abs(r) <= kWidth ? 0 : std::copysign(1.0, r); }},
        {"laplace", [](double r) { return std::copysign(1.0, r); }},
        {"gauss", [](double r) { return r; }},
        {"robust", [=](double r) { return std::clamp(r / kWidth, -1.0, 1.0); }},
        {"huber", [=](double r) { return std::clamp(r, -kWidth, kWidth); }}};
    const Dataset data = standardisedTrials(300);
    const Matrix kernel = gaussianKernelMatrix(data.x, 0.5);
    models::SmoSolver solver({.gamma = 0.5}, data.x, data.y);
    for (const models::SvrLoss& loss : models::svrLosses()) {
        SCOPED_TRACE(loss.name);
        const models::SmoSummary summary = solver.solve(loss.dual(kC, kWidth), {1e-7});
        ASSERT_EQ(summary.end, models::SmoEnd::Converged);
        EXPECT_NEAR(std::accumulate(solver.theta().begin(), solver.theta().end(), 0.0), 0, 1e-9);
        const std::vector<double> sums = multiply(kernel, solver.theta());
        for (std::size_t i = 0; i < data.rows(); ++i) {
            const double residual = data.y[i] - sums[i] - summary.bias;
            EXPECT_GE(solver.theta()[i] / kC, slopes.at(loss.name)(residual - kSlack) - 1e-12);
            EXPECT_LE(solver.theta()[i] / kC, slopes.at(loss.name)(residual + kSlack) + 1e-12);
        }
    }
}

TEST(Svr, TunesEveryKernelWithEveryLoss) {
    const Dataset data = madeTrials(
        40, 2, [](auto x) { return 3 * x[0] - x[1]; }, 0.1);
    for (const std::string_view kernel : models::kSvrKernelNames) {
        for (const models::SvrLoss& loss : models::svrLosses()) {
            const RegressorPtr model =
                fitRegressor(data, {"svr", {{"kernel", std::string(kernel)}, {"loss", std::string(loss.name)}}});
            EXPECT_NEAR(model->value(std::vector{2.5, 2.0}), 5.5, 0.25) << kernel << ' ' << loss.name;
        }
    }
}

TEST(Svr, KeepsTheSettingsThatWereGiven) {
    const TrainedModel model = l18Model("Thrust", "svr", {{"c", "7"}, {"loss", "Huber"}});
    EXPECT_EQ(parameterOf(model, "C"), 7);
    EXPECT_EQ(parameterOf<std::string>(model, "loss"), "huber");
}

TEST(Svr, SaysWhyItDidNotConverge) {
    EXPECT_THAT(errorOf([] {
                    l18Model("Thrust", "svr", {{"max_iterations", "2"}});
                }),
                mentions("did not converge", "2 iterations"));
    EXPECT_THAT(
        errorOf([] {
            l18Model("Thrust", "svr", {{"kernel", "sigmoid"}, {"loss", "gauss"}, {"C", "1000"}, {"gamma", "5"}});
        }),
        mentions("did not converge", "grow without limit"));
}

}  // namespace
}  // namespace swarf::test
