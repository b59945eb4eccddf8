// Links: core_numerics Eigen3::Eigen
#include <Eigen/Cholesky>
#include <Eigen/QR>
#include <benchmark/benchmark.h>
#include <hwy/targets.h>

#include <algorithm>
#include <chrono>
#include <limits>

#include "core/base/random.h"
#include "core/numerics/linear_algebra.h"
#include "core/numerics/vector_kernels.h"

// Hand-written linear algebra stays only while eigen_over_ours is at least 1.5. Eigen is compiled for any x86-64, as
// it would be in the product, and gets its inputs in its own layout.
namespace swarf::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

struct Operand {
    explicit Operand(Matrix matrix)
        : ours(std::move(matrix)),
          eigen(Eigen::Map<const MatrixXd>(ours.cells().data(), ours.columns(), ours.rows()).transpose()) {}

    Matrix ours;
    MatrixXd eigen;
};

Operand noise(std::size_t rows, std::size_t columns) {
    Random random(rows, columns);
    Matrix matrix(rows, columns);
    for (double& cell : matrix.cells()) cell = random.normal();
    return Operand(std::move(matrix));
}

Operand covariance(std::size_t size) { return Operand(gramMatrix(noise(size + 20, size).ours)); }

template <class Work>
double secondsEach(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    for (int done = 0, batch = 1;; batch *= 2) {
        for (int i = 0; i < batch; ++i) benchmark::DoNotOptimize(work());
        done += batch;
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
        if (spent.count() > 0.004) return spent.count() / done;
    }
}

/// The two take turns and each keeps its best time, so that a busy machine favours neither.
template <class Ours, class Theirs>
void race(benchmark::State& state, const Ours& ours, const Theirs& eigen) {
    hwy::DisableTargets(HWY_AVX3 | HWY_AVX3_DL);  // most workstations have no AVX-512
    double ours_s = std::numeric_limits<double>::infinity(), eigen_s = ours_s;
    for ([[maybe_unused]] auto iteration : state) {
        ours_s = std::min(ours_s, secondsEach(ours));
        eigen_s = std::min(eigen_s, secondsEach(eigen));
    }
    state.counters["ours_us"] = 1e6 * ours_s;
    state.counters["eigen_over_ours"] = eigen_s / ours_s;
    state.SetLabel(std::string(simd::instructionSet()));
}

constexpr int kTurns = 7;

/// A round of the mixed model (10 to 40 terms), or a step in tuning a Gaussian process (up to 300 cells).
void choleskyAndInverse(benchmark::State& state) {
    const Operand a = covariance(state.range(0));
    race(
        state, [&] { return Cholesky::of(a.ours)->inverse(); },
        [&]() -> MatrixXd { return a.eigen.llt().solve(MatrixXd::Identity(a.eigen.rows(), a.eigen.rows())); });
}
BENCHMARK(choleskyAndInverse)->Arg(10)->Arg(18)->Arg(40)->Arg(50)->Arg(300)->Iterations(kTurns);

/// A ridge fit, or the weights of an exact Gaussian process (up to 2000 cells).
void choleskyAndSolve(benchmark::State& state) {
    const Operand a = covariance(state.range(0)), b = noise(state.range(0), 1);
    const VectorXd vector = b.eigen;
    race(
        state, [&] { return Cholesky::of(a.ours)->solve(b.ours.cells()); },
        [&]() -> VectorXd { return a.eigen.llt().solve(vector); });
}
BENCHMARK(choleskyAndSolve)->Arg(10)->Arg(28)->Arg(50)->Arg(300)->Arg(2000)->Iterations(kTurns);

/// A batch of a sparse Gaussian process.
void forwardSubstitution(benchmark::State& state) {
    const Operand a = covariance(1000), b = noise(1000, 256);
    const Cholesky ours = Cholesky::of(a.ours).value();
    const Eigen::LLT<MatrixXd> eigen(a.eigen);
    race(
        state, [&] { return ours.solveLowerColumns(b.ours); },
        [&]() -> MatrixXd { return eigen.matrixL().solve(b.eigen); });
}
BENCHMARK(forwardSubstitution)->Iterations(kTurns);

/// Rows and terms: a power law, quadratics in three and six inputs, and an RBF network.
void designs(benchmark::internal::Benchmark* each) {
    each->Args({18, 4})->Args({50, 10})->Args({500, 28})->Args({5000, 28})->Args({500, 60})->Iterations(kTurns);
}

/// Ours is built on Eigen, so this shows the cost of finding dependent columns and of changing layout.
void leastSquares(benchmark::State& state) {
    const Operand a = noise(state.range(0), state.range(1)), b = noise(state.range(0), 1);
    const VectorXd vector = b.eigen;
    const Eigen::Index width = a.eigen.cols();
    const auto with_eigen = [&] {
        const Eigen::HouseholderQR<MatrixXd> qr(a.eigen);
        const VectorXd solved = qr.solve(vector);
        MatrixXd inverse_r = MatrixXd::Identity(width, width);
        qr.matrixQR().topRows(width).triangularView<Eigen::Upper>().solveInPlace(inverse_r);
        return std::pair<VectorXd, MatrixXd>(vector - a.eigen * solved, inverse_r * inverse_r.transpose());
    };
    race(
        state, [&] { return solveLeastSquares(a.ours, b.ours.cells()); }, with_eigen);
}
BENCHMARK(leastSquares)->Apply(designs);

void gram(benchmark::State& state) {
    const Operand a = noise(state.range(0), state.range(1));
    const auto with_eigen = [&]() -> MatrixXd {
        MatrixXd lower = MatrixXd::Zero(a.eigen.cols(), a.eigen.cols());
        return lower.selfadjointView<Eigen::Lower>().rankUpdate(a.eigen.transpose());
    };
    race(
        state, [&] { return gramMatrix(a.ours); }, with_eigen);
}
BENCHMARK(gram)->Apply(designs)->Args({256, 1000});  // the last is a batch of a sparse Gaussian process

void matrixTimesMatrix(benchmark::State& state) {
    const Operand a = noise(state.range(0), state.range(1)), b = noise(state.range(1), state.range(1));
    race(
        state, [&] { return multiply(a.ours, b.ours); }, [&]() -> MatrixXd { return a.eigen * b.eigen; });
}
BENCHMARK(matrixTimesMatrix)->Apply(designs);

/// Ours is Eigen reading our rows, so this should be near 1.
void matrixTimesVector(benchmark::State& state) {
    const Operand a = noise(state.range(0), state.range(1)), b = noise(state.range(1), 1);
    const VectorXd vector = b.eigen;
    const Eigen::Map<const MatrixXd> columns(a.ours.cells().data(), a.eigen.cols(), a.eigen.rows());
    race(
        state, [&] { return multiply(a.ours, b.ours.cells()); },
        [&]() -> VectorXd { return columns.transpose() * vector; });
}
BENCHMARK(matrixTimesVector)->Apply(designs)->Args({50, 50})->Args({300, 300});

}  // namespace
}  // namespace swarf::test
