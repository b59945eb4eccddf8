#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "core/base/parallel.h"
#include "core/models/kinds/gp_kernel.h"
#include "core/numerics/lbfgs.h"
#include "core/numerics/linear_algebra.h"
#include "core/numerics/vector_kernels.h"

namespace swarf::models {
namespace {

// The likelihood costs the cube of the cells, so a large table is judged on a few separate blocks of them.
constexpr std::size_t kCellsInBlock = 300, kMostBlocks = 3;
constexpr std::size_t kMostAdditiveInputs = 12;
constexpr double kLeastNoise = 1e-8;

/// Every tuned quantity of a shape, the length scales last.
std::vector<double*> quantitiesOf(GpShape& shape) {
    std::vector<double*> all{&shape.kernel.linear, &shape.kernel.smooth, &shape.kernel.rough, &shape.kernel.additive,
                             &shape.noise.setting, &shape.noise.repeat,  &shape.noise.group};
    for (double& length : shape.kernel.lengths) all.push_back(&length);
    return all;
}

/// Minus the log marginal likelihood of some cells (Rasmussen and Williams, equations 5.8 and 5.9).
class GpLikelihood {
public:
    explicit GpLikelihood(GpCells cells)
        : cells_(std::move(cells)),
          packed_(cells_.size() * (cells_.size() + 1) / 2),
          curved_(cells_.x.columns(), packed_.size()),
          products_(packed_.size()) {
        const Matrix columns = cells_.x.transposed();
        forEachRow([&](std::size_t i, std::size_t at, std::size_t count) {
            for (std::size_t k = 0; k < columns.rows(); ++k) {
                const std::span<const double> later = columns.row(k).subspan(i);
                simd::squaredDifferences(later[0], later, curved_.differences(k).subspan(at, count));
                simd::addScaled(later[0] / static_cast<double>(columns.rows()), later,
                                std::span(products_).subspan(at, count));
            }
            for (std::size_t j = 0; j < count; ++j)
                same_group_.push_back(cells_.groups[i] == cells_.groups[i + j] ? 1 : 0);
        });
    }

    /// `slopes` gets the derivative by the logarithm of each quantity.
    double evaluate(const GpShape& shape, GpShape& slopes) {
        const std::optional<Cholesky> factor = Cholesky::of(covariance(shape));
        if (!factor) return std::numeric_limits<double>::infinity();
        const Matrix inverse = factor->inverse();
        const std::vector<double> alpha = multiply(inverse, cells_.y);

        // Each pair weighs in with K⁻¹ − ααᵀ, and the diagonal with half of that.
        slopes.noise = {};
        forEachRow([&](std::size_t i, std::size_t at, std::size_t count) {
            const std::span<double> weights = std::span(packed_).subspan(at, count);
            std::ranges::copy(inverse.row(i).subspan(i), weights.begin());
            simd::addScaled(-alpha[i], std::span(alpha).subspan(i), weights);
            weights[0] /= 2;
            slopes.noise.setting += shape.noise.setting * weights[0];
            slopes.noise.repeat += shape.noise.repeat * weights[0] / cells_.repeats[i];
        });
        slopes.kernel = curved_.slopes(shape.kernel, packed_);
        slopes.kernel.linear = shape.kernel.linear * simd::dot(packed_, products_);
        slopes.noise.group = shape.noise.group * simd::dot(packed_, same_group_);
        const std::vector<double> whitened = factor->solveLower(cells_.y);
        return (simd::dot(whitened, whitened) + factor->lnDeterminant()) / 2;
    }

private:
    /// Pairs are packed as the rows of the upper triangle, each starting on the diagonal.
    template <class Visit>
    void forEachRow(Visit visit) const {
        for (std::size_t i = 0, at = 0; i < cells_.size(); at += cells_.size() - i, ++i)
            visit(i, at, cells_.size() - i);
    }

    Matrix covariance(const GpShape& shape) {
        std::ranges::fill(packed_, 1);
        simd::addScaled(shape.kernel.linear, products_, packed_);
        if (shape.noise.group > 0) simd::addScaled(shape.noise.group, same_group_, packed_);
        curved_.addTo(shape.kernel, packed_);
        Matrix upper(cells_.size(), cells_.size());
        forEachRow([&](std::size_t i, std::size_t at, std::size_t count) {
            std::copy_n(&packed_[at], count, &upper(i, i));
            upper(i, i) += cells_.ownNoise(i, shape.noise) + kLeastNoise;
        });
        return upper;
    }

    GpCells cells_;
    std::vector<double> packed_;
    GpCurvedParts curved_;
    std::vector<double> products_, same_group_;
};

/// Log-normal priors, which are what keeps a dozen trials from being explained by a dozen quantities.
/// A quantity with a median of 0 is not in the model.
struct GpPrior {
    GpShape median, ln_deviation;

    explicit GpPrior(const GpCells& cells) {
        const std::size_t width = cells.x.columns();
        const bool additive = width > 1 && width <= kMostAdditiveInputs;
        const bool grouped = idCount(renumbered(cells.groups)) < cells.size();
        // Distances grow with the root of the number of inputs, so length scales must too (Hvarfner et al. 2024).
        median = {{std::vector(width, 3.5 * std::sqrt(width)), 1, 1.2, 0.15, additive ? 0.2 : 0},
                  {0.04, cells.repeat_freedom > 0 ? 0.02 : 0, grouped ? 0.003 : 0}};
        ln_deviation = {{std::vector(width, 0.8), 1.5, 1.5, 1.5, 1.5}, {1.4, 3, 2}};
    }
};

/// The search runs over each quantity's logarithm, in prior deviations from its median.
class GpPosterior {
public:
    explicit GpPosterior(const GpCells& cells) : cells_(cells), prior_(cells) {
        const std::size_t blocks = std::min(kMostBlocks, (cells.size() + kCellsInBlock - 1) / kCellsInBlock);
        const std::size_t size = std::min(kCellsInBlock, (cells.size() + blocks - 1) / blocks);
        for (std::size_t k = 0; k < blocks; ++k) blocks_.emplace_back(cells.slice(k * size, size));
        for (const double* deviation : quantitiesOf(prior_.ln_deviation)) deviations_.push_back(*deviation);
    }

    std::size_t size() const { return deviations_.size(); }

    GpShape shapeAt(std::span<const double> point) const {
        GpShape shape = prior_.median;
        const std::vector<double*> quantities = quantitiesOf(shape);
        for (std::size_t q = 0; q < size(); ++q) *quantities[q] *= std::exp(deviations_[q] * point[q]);
        return shape;
    }

    double evaluate(std::span<const double> point, std::span<double> gradient) {
        const GpShape shape = shapeAt(point);
        std::vector<GpShape> slopes(blocks_.size(), shape);
        std::vector<double> values(blocks_.size());
        const auto evaluate_block = [&](std::size_t k) { values[k] = blocks_[k].evaluate(shape, slopes[k]); };
        blocks_.size() == 1 ? evaluate_block(0) : parallelFor(blocks_.size(), evaluate_block);

        double value = simd::dot(point, point) / 2;
        if (cells_.repeat_freedom > 0) {
            const double variance = shape.noise.repeat + kLeastNoise;
            value += (cells_.repeat_squares / variance + cells_.repeat_freedom * std::log(variance)) / 2;
            slopes[0].noise.repeat +=
                shape.noise.repeat / variance * (cells_.repeat_freedom - cells_.repeat_squares / variance) / 2;
        }
        std::ranges::copy(point, gradient.begin());
        for (std::size_t k = 0; k < blocks_.size(); ++k) {
            value += values[k];
            const std::vector<double*> parts = quantitiesOf(slopes[k]);
            for (std::size_t q = 0; q < size(); ++q) gradient[q] += deviations_[q] * *parts[q];
        }
        return value;
    }

private:
    const GpCells& cells_;
    GpPrior prior_;
    std::vector<GpLikelihood> blocks_;
    std::vector<double> deviations_;
};

numerics::Lbfgs climbFrom(GpPosterior& posterior, std::vector<double> start, const Progress& progress) {
    constexpr int kMostSteps = 60;
    constexpr double kIdleGain = 0.01;  // in ln probability: it changes no prediction
    numerics::Lbfgs search([&](auto point, auto gradient) { return posterior.evaluate(point, gradient); },
                           std::move(start), 1);
    for (int step = 0, idle = 0; step < kMostSteps && idle < 2; ++step) {
        progress.throwIfStopped();
        const double before = search.value();
        if (!search.step()) break;
        idle = before - search.value() < kIdleGain ? idle + 1 : 0;
    }
    return search;
}

}  // namespace

TunedGp tuneGp(const GpCells& cells, const Progress& progress) {
    GpPosterior posterior(cells);
    std::vector<double> start(posterior.size());
    numerics::Lbfgs best = climbFrom(posterior, start, progress);
    // Sharp bends can pass for noise when seen from long length scales, so a noisy answer is checked from short ones.
    if (posterior.shapeAt(best.point()).noise.setting > 0.02) {
        std::fill_n(start.rbegin(), cells.x.columns(), -3.0);
        numerics::Lbfgs other = climbFrom(posterior, start, progress);
        if (other.value() < best.value() - 0.5) best = std::move(other);
    }
    TunedGp tuned{posterior.shapeAt(best.point()), -best.value()};
    tuned.shape.noise.setting += kLeastNoise;
    return tuned;
}

// A cell's miss when left out is αᵢ / (K⁻¹)ᵢᵢ, with variance 1 / (K⁻¹)ᵢᵢ. The noise that makes a stray most likely is
// about its squared miss (Ament et al. 2024).
std::vector<double> withStraysMarked(const GpCells& cells, Matrix inverse) {
    // A smaller miss may be a real bend, such as the last phase of wear, and must be followed.
    constexpr double kLeastMiss = 1.5;  // in deviations of the target
    constexpr double kLeastScore = 2.5;
    std::vector<double> noises = cells.stray_noises;
    for (std::size_t marked = 0; marked <= cells.size() / 20; ++marked) {
        const std::vector<double> alpha = multiply(inverse, cells.y);
        std::optional<std::size_t> worst;
        double worst_score = kLeastScore;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const double miss = std::abs(alpha[i]) / inverse(i, i), score = miss * std::sqrt(inverse(i, i));
            if (noises[i] > 0 || miss < kLeastMiss || score <= worst_score) continue;
            worst = i;
            worst_score = score;
        }
        if (!worst) break;
        const std::vector<double> column = inverse.column(*worst);
        noises[*worst] = std::pow(alpha[*worst] / column[*worst], 2);
        for (std::size_t i = 0; i < cells.size(); ++i)  // Sherman and Morrison's update
            simd::addScaled(-column[i] / (1 / noises[*worst] + column[*worst]), column, inverse.row(i));
    }
    return noises;
}

}  // namespace swarf::models
