#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/base/progress.h"
#include "core/models/kinds/svr_kernel.h"

namespace swarf::models {

/// The dual of support vector regression, for all five losses:
///
///     min ½·θᵀ(K + λI)θ − yᵀθ + ε·Σ|θᵢ|    with Σθᵢ = 0 and |θᵢ| ≤ bound
///
/// The prediction is Σθᵢ·K(xᵢ, x) + bias.
struct SvrDual {
    double epsilon = 0, lambda = 0, bound = 1;
};

struct SmoLimits {
    double tolerance = 1e-3;  // on the worst pair's breach of the optimality conditions, as in libsvm
    std::size_t max_iterations = 10'000'000;
};

enum class SmoEnd { Converged, IterationLimit, Diverged };

struct SmoSummary {
    SmoEnd end = SmoEnd::Diverged;
    std::size_t iterations = 0;
    double bias = 0;
};

/// Sequential minimal optimisation with second-order choice of the pair (Fan, Chen and Lin, JMLR 6, 2005), shrinking
/// and a kernel cache. It works on θ itself, which halves the usual number of variables. Each solve starts from the
/// last one's solution and keeps its kernel rows, so a path over C or ε costs little more than its end.
class SmoSolver {
public:
    SmoSolver(const SvrKernel& kernel, const Matrix& x, std::vector<double> y);

    SmoSummary solve(const SvrDual& dual, const SmoLimits& limits, const Progress& progress = {});

    const std::vector<double>& theta() const { return theta_; }
    /// Kθ − y, which with the bias added is the miss on each training row.
    const std::vector<double>& misses() const { return misses_; }

private:
    void scaleSolution(double factor);

    KernelRows rows_;
    std::vector<double> y_, theta_, misses_;
};

}  // namespace swarf::models
