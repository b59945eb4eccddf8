#include "core/models/kinds/svr_settings.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "core/base/parallel.h"
#include "core/numerics/linear_algebra.h"

namespace swarf::models {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();

constexpr std::array kSvrLosses{
    SvrLoss{"epsilon", "epsilon",
            [](double c, double epsilon) {
                return SvrDual{epsilon, 0, c};
            }},
    SvrLoss{"laplace", "",
            [](double c, double /*width*/) {
                return SvrDual{0, 0, c};
            }},
    SvrLoss{"gauss", "",
            [](double c, double /*width*/) {
                return SvrDual{0, 1 / c, kUnbounded};
            }},
    SvrLoss{"robust", "sigma",
            [](double c, double sigma) {
                return SvrDual{0, sigma / c, c};
            }},
    SvrLoss{"huber", "delta",
            [](double c, double delta) {
                return SvrDual{0, 1 / c, c * delta};
            }},
};

/// One kernel on every fold. Its solvers keep their rows and solutions from one try to the next.
class SvrTrials {
public:
    SvrTrials(const TuningSet& rows, const SvrKernel& kernel) : rows_(rows) {
        for (const Fold& fold : rows.folds) {
            const Matrix x = rows.x.pickRows(fold.train), columns = x.transposed();
            solvers_.emplace_back(kernel, x, picked(rows.y, fold.train));
            Matrix& between = test_kernels_.emplace_back(fold.test.size(), x.rows());
            for (std::size_t k = 0; k < fold.test.size(); ++k)
                kernel.writeRow(rows.x.row(fold.test[k]), columns, between.row(k));
        }
    }

    /// Settings that converge slowly are passed over: they are the ones that fit the noise.
    TunedSvr tryOut(const SvrSettings& settings, const Progress& progress) {
        TunedSvr tried{settings, std::vector<double>(rows_.y.size()), kUnbounded};
        for (std::size_t f = 0; f < solvers_.size(); ++f) {
            const Fold& fold = rows_.folds[f];
            const SmoSummary summary =
                solvers_[f].solve(settings.dual(), {0.01, 40 * fold.train.size() + 500}, progress);
            if (summary.end != SmoEnd::Converged) return tried;
            const std::vector<double> values = multiply(test_kernels_[f], solvers_[f].theta());
            for (std::size_t k = 0; k < values.size(); ++k) tried.held_out[fold.test[k]] = values[k] + summary.bias;
        }
        tried.error = meanSquaredError(tried.held_out, rows_.y);
        return tried;
    }

private:
    const TuningSet& rows_;
    std::vector<SmoSolver> solvers_;
    std::vector<Matrix> test_kernels_;
};

/// Tries come from smoothest to roughest, and a later one must be clearly better.
void keepIfBetter(TunedSvr& best, TunedSvr tried) {
    if (best.settings.loss == nullptr || tried.error < 0.99 * best.error) best = std::move(tried);
}

std::vector<SvrKernel> kernelsToTry(const ModelSettings& given, std::size_t inputs) {
    using Form = SvrKernel::Form;
    const Form form = svrKernelForm(wordSetting(given, "kernel", "gaussian"));
    if (form == Form::Linear) return {{form}};
    std::vector<double> gammas{0.02, 0.08, 0.3, 1};
    if (form == Form::Gaussian) gammas.insert(gammas.end(), {3, 10});
    for (double& gamma : gammas) gamma /= static_cast<double>(inputs);
    const double coef0 = numberSetting(given, "coef0").value_or(form == Form::Polynomial ? 1 : 0);
    std::vector<SvrKernel> kernels;
    for (const double degree :
         givenOr(given, "degree", form == Form::Polynomial ? std::vector{2.0, 3.0} : std::vector{3.0})) {
        for (const double gamma : givenOr(given, "gamma", gammas)) {
            kernels.push_back({form, gamma, coef0, static_cast<std::size_t>(degree)});
        }
    }
    return kernels;
}

}  // namespace

std::span<const SvrLoss> svrLosses() { return kSvrLosses; }

const SvrLoss& svrLoss(std::string_view name) { return *std::ranges::find(kSvrLosses, name, &SvrLoss::name); }

SvrKernel::Form svrKernelForm(std::string_view name) {
    return static_cast<SvrKernel::Form>(std::ranges::find(kSvrKernelNames, name) - kSvrKernelNames.begin());
}

TunedSvr tuneSvr(const TuningSet& rows, const FitContext& context) {
    const ModelSettings& given = context.settings;
    const SvrLoss& loss = svrLoss(wordSetting(given, "loss", "epsilon"));
    const std::vector<SvrKernel> kernels = kernelsToTry(given, rows.x.columns());
    const std::vector<double> costs = givenOr(given, "C", {0.25, 1, 4, 16, 64, 256, 1024});
    std::vector<double> widths{0};
    if (!loss.width_key.empty()) {
        widths = givenOr(given, loss.width_key,
                         loss.name == "epsilon" ? std::vector{0.1, 0.3, 0.02} : std::vector{0.3, 1.0, 0.1});
    }
    if (kernels.size() * costs.size() * widths.size() == 1) return {{kernels[0], &loss, costs[0], widths[0]}};

    std::vector<TunedSvr> best_of_kernel(kernels.size());
    parallelFor(kernels.size(), [&](std::size_t k) {
        SvrTrials trials(rows, kernels[k]);
        double least_error = kUnbounded;
        for (const double c : costs) {
            TunedSvr tried = trials.tryOut({kernels[k], &loss, c, widths[0]}, context.progress);
            const double error = tried.error;
            keepIfBetter(best_of_kernel[k], std::move(tried));
            if (error >= 1.02 * least_error) break;  // past the best, a larger C is only slower
            least_error = std::min(least_error, error);
        }
    });
    TunedSvr best;
    for (TunedSvr& tried : best_of_kernel) keepIfBetter(best, std::move(tried));
    SvrSettings settings = best.settings;
    SvrTrials trials(rows, settings.kernel);
    for (std::size_t w = 1; w < widths.size(); ++w) {
        settings.width = widths[w];
        keepIfBetter(best, trials.tryOut(settings, context.progress));
    }
    if (best.error == kUnbounded) best.held_out.clear();
    return best;
}

}  // namespace swarf::models
