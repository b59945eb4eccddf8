#include "core/models/kinds/smo.h"

#include <tbb/cache_aligned_allocator.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/numerics/vector_kernels.h"

namespace swarf::models {
namespace {

constexpr double kBlocked = std::numeric_limits<double>::infinity();
constexpr double kRunawayTheta = 1e12;
constexpr std::size_t kLeastToShrink = 128, kStepsBetweenShrinks = 500;

/// What the levels of one solve share.
struct SmoRun {
    SvrDual dual;
    std::size_t max_iterations = 0;
    const Progress& progress;
    std::size_t iterations = 0;
    bool diverged = false;

    bool over() const { return diverged || iterations >= max_iterations; }
};

/// Some of the variables, with the others held still. Shrinking makes a smaller problem of those that may yet move,
/// packed densely so that the vector loops and the kernel rows shrink with it.
class SmoProblem {
public:
    SmoProblem(SmoRun& run, KernelRows& rows, std::vector<double> theta, std::span<const double> gradient)
        : run_(run),
          rows_(rows),
          theta_(std::move(theta)),
          gradient_(gradient.begin(), gradient.end()),
          raise_(rows.paddedSize(), kBlocked),
          lower_(rows.paddedSize(), -kBlocked),
          diagonal_(rows.paddedSize()) {
        gradient_.resize(rows.paddedSize());
        for (std::size_t i = 0; i < theta_.size(); ++i) {
            diagonal_[i] = rows.diagonal(i) + run.dual.lambda;
            setTheta(i, theta_[i]);
        }
        scan();
    }

    const std::vector<double>& theta() const { return theta_; }
    std::span<const double> gradient() const { return gradient_; }
    double breach() const { return extremes_.greatest_lower - extremes_.least_raise; }

    void minimise(double tolerance) {
        const auto unfinished = [&] { return breach() > tolerance && !run_.over(); };
        while (unfinished()) {
            run_.progress.throwIfStopped();
            for (std::size_t k = 0; k < kStepsBetweenShrinks && unfinished(); ++k) step();
            if (theta_.size() < kLeastToShrink || !unfinished()) continue;
            const Indices active = movable();
            // Shrinking is a guess, so the smaller problem is taken only part of the way before all are looked at
            // again.
            if (5 * active.size() < 3 * theta_.size()) minimiseOver(active, std::max(tolerance, breach() / 30));
        }
    }

    /// From the variables strictly between their limits, or else the middle of the range that the others allow.
    double bias() const {
        double sum = 0, count = 0;
        for (std::size_t i = 0; i < theta_.size(); ++i) {
            if (raise_[i] != lower_[i]) continue;
            sum += gradient_[i] + raise_[i];
            ++count;
        }
        return count > 0 ? -sum / count : -(extremes_.least_raise + extremes_.greatest_lower) / 2;
    }

private:
    simd::SmoArrays arrays() {
        return {gradient_.data(), raise_.data(), lower_.data(), diagonal_.data(), gradient_.size()};
    }
    void scan() { extremes_ = simd::stepAndScan(arrays(), 0, diagonal_.data(), diagonal_.data()); }

    void setTheta(std::size_t i, double value) {
        const SvrDual& dual = run_.dual;
        theta_[i] = value;
        raise_[i] = value >= dual.bound ? kBlocked : value >= 0 ? dual.epsilon : -dual.epsilon;
        lower_[i] = value <= -dual.bound ? -kBlocked : value > 0 ? dual.epsilon : -dual.epsilon;
    }

    /// Raises one variable and lowers another by as much, stopping at a bound or at the kink of |θ|.
    void step() {
        const SvrDual& dual = run_.dual;
        const std::size_t i = extremes_.best_to_raise;
        const double* row_i = rows_.row(i);
        const std::size_t j = simd::bestToLower(arrays(), i, row_i);
        const double* row_j = rows_.row(j);
        const double curvature = std::max(diagonal_[i] + diagonal_[j] - 2 * row_i[j], simd::kLeastCurvature);
        const double top = theta_[i] < 0 && dual.epsilon > 0 ? 0 : dual.bound;
        const double bottom = theta_[j] > 0 && dual.epsilon > 0 ? 0 : -dual.bound;
        const double room_i = top - theta_[i], room_j = theta_[j] - bottom;
        const double move = std::min({(gradient_[j] + lower_[j] - extremes_.least_raise) / curvature, room_i, room_j});
        ++run_.iterations;
        if (!(move > 0 && move < kRunawayTheta)) {
            run_.diverged = true;
            return;
        }
        setTheta(i, move == room_i ? top : theta_[i] + move);
        setTheta(j, move == room_j ? bottom : theta_[j] - move);
        gradient_[i] += dual.lambda * move;
        gradient_[j] -= dual.lambda * move;
        extremes_ = simd::stepAndScan(arrays(), move, row_i, row_j);
    }

    /// Those that are part of some pair which breaches the optimality conditions.
    Indices movable() const {
        Indices active;
        for (std::size_t i = 0; i < theta_.size(); ++i) {
            if (gradient_[i] + raise_[i] <= extremes_.greatest_lower ||
                gradient_[i] + lower_[i] >= extremes_.least_raise) {
                active.push_back(i);
            }
        }
        return active;
    }

    void minimiseOver(const Indices& active, double tolerance) {
        SmoProblem part(run_, rows_.restrictedTo(active), picked(theta_, active), picked(gradient_, active));
        part.minimise(tolerance);
        for (std::size_t k = 0; k < active.size(); ++k) {
            const std::size_t i = active[k];
            const double change = part.theta_[k] - theta_[i];
            if (change == 0) continue;
            simd::addScaled(change, rows_.rowInPassing(i), gradient_);
            gradient_[i] += run_.dual.lambda * change;
            setTheta(i, part.theta_[k]);
        }
        scan();
    }

    SmoRun& run_;
    KernelRows& rows_;
    std::vector<double> theta_;
    // A vector load that straddles two cache lines costs double.
    std::vector<double, tbb::cache_aligned_allocator<double>> gradient_, raise_, lower_, diagonal_;
    simd::SmoExtremes extremes_;
};

}  // namespace

SmoSolver::SmoSolver(const SvrKernel& kernel, const Matrix& x, std::vector<double> y)
    : rows_(kernel, x), y_(std::move(y)), theta_(y_.size()), misses_(y_.size()) {
    scaleSolution(0);
}

void SmoSolver::scaleSolution(double factor) {
    for (std::size_t i = 0; i < y_.size(); ++i) {
        theta_[i] *= factor;
        misses_[i] = (factor == 0 ? 0 : factor * (misses_[i] + y_[i])) - y_[i];
    }
}

SmoSummary SmoSolver::solve(const SvrDual& dual, const SmoLimits& limits, const Progress& progress) {
    double largest = 0;
    for (const double value : theta_) largest = std::max(largest, std::abs(value));
    if (largest > dual.bound) scaleSolution(dual.bound / largest * (1 - 1e-12));  // scaling keeps Σθ = 0

    std::vector<double> gradient = misses_;
    simd::addScaled(dual.lambda, theta_, gradient);
    SmoRun run{dual, limits.max_iterations, progress};
    SmoProblem problem(run, rows_, theta_, gradient);
    problem.minimise(limits.tolerance);

    const double bias = problem.bias();
    if (run.diverged || !std::isfinite(bias)) {
        scaleSolution(0);
        return {SmoEnd::Diverged, run.iterations};
    }
    theta_ = problem.theta();
    for (std::size_t i = 0; i < y_.size(); ++i) misses_[i] = problem.gradient()[i] - dual.lambda * theta_[i];
    return {problem.breach() > limits.tolerance ? SmoEnd::IterationLimit : SmoEnd::Converged, run.iterations, bias};
}

}  // namespace swarf::models
