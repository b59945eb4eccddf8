#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "core/base/random.h"
#include "core/models/kinds/common.h"
#include "core/models/kinds/gp_kernel.h"
#include "core/models/kinds/logarithmic_scale.h"
#include "core/models/kinds/scaled_regressor.h"
#include "core/models/model_json.h"
#include "core/numerics/linear_algebra.h"
#include "core/numerics/vector_kernels.h"

namespace swarf::models {
namespace {

constexpr std::size_t kMostExactCells = 2000;  // past this, the function is carried by kSparseCentres of them
constexpr std::size_t kSparseCentres = 1000;
constexpr std::size_t kMostSpreadCentres = 300;  // a spread costs the square of their number

/// Rounding can make a nearly singular covariance indefinite; a little more noise mends it.
Cholesky factorised(Matrix covariance) {
    for (int exponent = -12; exponent <= 0; exponent += 2) {
        if (std::optional<Cholesky> factor = Cholesky::of(covariance)) return std::move(*factor);
        for (std::size_t i = 0; i < covariance.rows(); ++i) covariance(i, i) *= 1 + std::pow(10.0, exponent);
    }
    reject("the Gaussian process has no solution, since its covariances are not finite; fit it again");
}

Matrix ownCovariances(const GpKernel& kernel, const Matrix& points) {
    const Matrix columns = points.transposed();
    return GpCovariances(kernel, columns).of(points);
}

struct GpFitted {
    DataScaling scaling;
    GpKernel kernel;
    double noise = 0;  // of a new measurement
    Matrix centres;
    std::vector<double> weights;
    std::vector<double> centre_noises;  // of the first centres, from which the spread is worked out
    Indices discounted_rows;            // of the table
};

class GaussianProcess final : public Regressor {
public:
    explicit GaussianProcess(GpFitted fitted) : fitted_(std::move(fitted)), columns_(fitted_.centres.transposed()) {
        Matrix covariance =
            ownCovariances(fitted_.kernel, fitted_.centres.pickRows(firstIndices(fitted_.centre_noises.size())));
        for (std::size_t i = 0; i < covariance.rows(); ++i) covariance(i, i) += fitted_.centre_noises[i];
        whitening_ = factorised(std::move(covariance)).inverseLower().transposed();
    }

    std::string_view kind() const override { return "gp"; }
    Indices discountedRows() const override { return fitted_.discounted_rows; }

    double value(std::span<const double> point) const override {
        std::vector<double> covariances(columns_.columns());
        GpCovariances(fitted_.kernel, columns_).write(fitted_.scaling.inputs.scaledPoint(point), covariances);
        return valueFrom(covariances);
    }

    std::vector<RegressorEstimate> estimate(const Matrix& points) const override {
        constexpr std::size_t kBatch = 32, kBand = 32;
        const Matrix scaled = fitted_.scaling.inputs.scaledRows(points);
        const std::size_t centres = columns_.columns(), size = whitening_.rows();
        GpCovariances source(fitted_.kernel, columns_);
        Matrix covariances(std::min(kBatch, points.rows()), centres);
        std::vector<RegressorEstimate> estimates;
        for (std::size_t first = 0; first < points.rows(); first += kBatch) {
            Matrix whitened(std::min(kBatch, points.rows() - first), size);
            for (std::size_t i = 0; i < whitened.rows(); ++i) source.write(scaled.row(first + i), covariances.row(i));
            for (std::size_t j = 0; j < size; j += kBand) {
                const std::size_t end = std::min(size, j + kBand);  // below it, the band is zero
                simd::addProduct({1, &covariances(0, 0), centres, 1, whitening_.cells().data() + j, size,
                                  &whitened(0, j), size, whitened.rows(), end - j, end});
            }
            for (std::size_t i = 0; i < whitened.rows(); ++i) {
                const double unknown =
                    fitted_.kernel.varianceAt(scaled.row(first + i)) - simd::dot(whitened.row(i), whitened.row(i));
                const double spread = std::sqrt(std::max(0.0, unknown) + fitted_.noise);
                estimates.push_back({valueFrom(covariances.row(i)), spread * fitted_.scaling.target.scales[0]});
            }
        }
        return estimates;
    }

    std::vector<ModelParameter> parameters(std::span<const ModelVariable> inputs) const override {
        const GpKernel& kernel = fitted_.kernel;
        std::vector<ModelParameter> all{{"noise_variance", fitted_.noise},
                                        {"linear_variance", kernel.linear},
                                        {"smooth_variance", kernel.smooth},
                                        {"rough_variance", kernel.rough},
                                        {"additive_variance", kernel.additive}};
        for (std::size_t j = 0; j < inputs.size(); ++j)
            all.push_back({"length scale of " + inputs[j].name, kernel.lengths[j]});
        return all;
    }

    Json state() const override {
        return {{"scaling", fitted_.scaling.toJson()},
                {"kernel", fitted_.kernel.toJson()},
                {"noise", fitted_.noise},
                {"centres", matrixToJson(fitted_.centres)},
                {"weights", fitted_.weights},
                {"centre_noises", fitted_.centre_noises},
                {"discounted_rows", rowsToJson(fitted_.discounted_rows)}};
    }

private:
    double valueFrom(std::span<const double> covariances) const {
        return fitted_.scaling.target.restored(simd::dot(covariances, fitted_.weights));
    }

    GpFitted fitted_;
    Matrix columns_, whitening_;
};

/// The rows of each cell: one setting within one group. In random order if there are too many to use all at once.
std::vector<Indices> rowsOfCells(const Dataset& data, std::uint64_t seed) {
    Indices ids = settingIds(data.x);
    for (std::size_t i = 0; i < ids.size(); ++i) ids[i] += data.groups[i] * data.rows();
    std::vector<Indices> rows = membersOf(renumbered(ids));
    if (rows.size() > kMostSpreadCentres) Random(seed).shuffle(rows);
    return rows;
}

GpCells averagedCells(const Dataset& data, const DataScaling& scaling, const std::vector<Indices>& cell_rows) {
    const std::vector<double> y = scaling.target.scaledValues(data.y);
    GpCells cells;
    for (const Indices& rows : cell_rows) {
        const auto repeats = static_cast<double>(rows.size());
        double mean = 0;
        for (const std::size_t row : rows) mean += y[row] / repeats;
        for (const std::size_t row : rows) cells.repeat_squares += (y[row] - mean) * (y[row] - mean);
        cells.repeat_freedom += repeats - 1;
        cells.x.appendRow(scaling.inputs.scaledPoint(data.x.row(rows[0])));
        cells.y.push_back(mean);
        cells.repeats.push_back(repeats);
        cells.groups.push_back(data.groups[rows[0]]);
    }
    cells.stray_noises.resize(cells.size());
    return cells;
}

Cholesky exactFactor(const GpCells& cells, const GpShape& shape) {
    Matrix covariance = ownCovariances(shape.kernel, cells.x);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        covariance(i, i) += cells.ownNoise(i, shape.noise);
        for (std::size_t j = i; j < cells.size(); ++j) {
            if (cells.groups[i] == cells.groups[j]) covariance(i, j) += shape.noise.group;
        }
    }
    return factorised(std::move(covariance));
}

struct SettledGp {
    GpShape shape;
    std::optional<Cholesky> factor;  // the exact one, if the search for strays has already made it
};

/// Gives strays a noise of their own, where that makes the trials much more probable. One misreading would otherwise
/// bend the surface around it, and shorten the length scales everywhere.
SettledGp tuneDiscountingStrays(GpCells& cells, const Progress& progress) {
    constexpr double kLnOddsAgainstStray = 8;  // so that about one clean table in 75 has a row discounted
    constexpr int kRounds = 2;                 // one stray can hide another
    TunedGp tuned = tuneGp(cells, progress);
    for (int round = 0; round < kRounds && cells.size() <= kTuningRows; ++round) {
        Cholesky factor = exactFactor(cells, tuned.shape);
        GpCells marked = cells;
        marked.stray_noises = withStraysMarked(cells, factor.inverse());
        const auto added = std::ranges::count(cells.stray_noises, 0) - std::ranges::count(marked.stray_noises, 0);
        if (added == 0) return {tuned.shape, std::move(factor)};
        TunedGp again = tuneGp(marked, progress);
        if (again.ln_probability - tuned.ln_probability < kLnOddsAgainstStray * static_cast<double>(added)) {
            return {tuned.shape, std::move(factor)};
        }
        cells = std::move(marked);
        tuned = std::move(again);
    }
    return {tuned.shape};
}

/// Each cell as predicted without its group, in closed form: the misses of group g are ((K⁻¹)gg)⁻¹·αg.
std::vector<double> heldOutCells(const GpCells& cells, const Cholesky& factor, const std::vector<double>& weights) {
    const Matrix inverse = factor.inverse();
    std::vector<double> values = cells.y;
    for (const Indices& group : membersOf(renumbered(cells.groups))) {
        const std::vector<double> misses =
            factorised(inverse.pickRows(group).pickColumns(group)).solve(picked(weights, group));
        for (std::size_t k = 0; k < group.size(); ++k) values[group[k]] -= misses[k];
    }
    return values;
}

/// The weights of a few centres that best explain all the cells (Snelson and Ghahramani 2006).
std::vector<double> sparseWeights(const GpCells& cells, const GpShape& shape, const Matrix& centres,
                                  const Progress& progress) {
    constexpr std::size_t kBatch = 256;
    const std::size_t size = centres.rows();
    const Matrix columns = centres.transposed();
    Matrix own = ownCovariances(shape.kernel, centres), precision(size, size);
    for (std::size_t i = 0; i < size; ++i) {
        own(i, i) *= 1 + 1e-10;
        precision(i, i) = 1;
    }
    const Cholesky factor = factorised(std::move(own));
    GpCovariances source(shape.kernel, columns);
    std::vector<double> moments(size);
    for (std::size_t first = 0; first < cells.size(); first += kBatch) {
        progress.throwIfStopped();
        const GpCells batch = cells.slice(first, kBatch);
        Matrix features = factor.solveLowerColumns(source.of(batch.x).transposed()).transposed();
        for (std::size_t i = 0; i < batch.size(); ++i) {
            const std::span<double> row = features.row(i);
            const double missed = std::max(0.0, shape.kernel.varianceAt(batch.x.row(i)) - simd::dot(row, row));
            const double deviation = std::sqrt(missed + batch.ownNoise(i, shape.noise) + shape.noise.group);
            simd::scale(1 / deviation, row);
            simd::addScaled(batch.y[i] / deviation, row, moments);
        }
        simd::addScaled(1, gramMatrix(features).cells(), precision.cells());
    }
    return factor.solveUpper(factorised(std::move(precision)).solve(moments));
}

KindFit fitGaussianProcess(const Dataset& data, const FitContext& context) {
    const DataScaling scaling = DataScaling::of(data);
    const std::vector<Indices> cell_rows = rowsOfCells(data, context.seed);
    GpCells cells = averagedCells(data, scaling, cell_rows);
    auto [shape, factor] = tuneDiscountingStrays(cells, context.progress);
    GpFitted fitted{scaling, shape.kernel, shape.noise.total(), cells.x};
    KindFit fit{.tuned = 1 + 0.4 * static_cast<double>(data.inputs.size())};
    if (cells.size() > kMostExactCells) {
        fitted.centres = cells.slice(0, kSparseCentres).x;
        fitted.weights = sparseWeights(cells, shape, fitted.centres, context.progress);
    } else {
        if (!factor) factor = exactFactor(cells, shape);
        fitted.weights = factor->solve(cells.y);
        if (data.rows() <= kTuningRows) {
            const std::vector<double> values = heldOutCells(cells, *factor, fitted.weights);
            fit.held_out.resize(data.rows());
            for (std::size_t k = 0; k < cells.size(); ++k) {
                for (const std::size_t row : cell_rows[k]) fit.held_out[row] = scaling.target.restored(values[k]);
            }
        }
    }
    // Each centre of the spread stands for its share of all the cells, and so is that much less noisy.
    const std::size_t used = std::min(cells.size(), kMostSpreadCentres);
    const double share = static_cast<double>(used) / static_cast<double>(cells.size());
    for (std::size_t i = 0; i < used; ++i) {
        fitted.centre_noises.push_back(share * shape.noise.ofMean(cells.repeats[i]) + shape.noise.group +
                                       cells.stray_noises[i]);
    }
    for (std::size_t k = 0; k < cells.size(); ++k) {
        if (cells.stray_noises[k] == 0) continue;
        for (const std::size_t row : cell_rows[k]) fitted.discounted_rows.push_back(data.row_numbers[row]);
    }
    fit.model = std::make_shared<GaussianProcess>(std::move(fitted));
    return fit;
}

RegressorPtr loadGaussianProcess(const JsonView& state, std::size_t width) {
    GpFitted fitted{DataScaling::fromJson(state["scaling"], width), GpKernel::fromJson(state["kernel"], width),
                    state["noise"].positive(), matrixFromJson(state["centres"], width, kMostExactCells)};
    if (fitted.centres.rows() == 0) state["centres"].fail("must not be empty");
    fitted.weights = numbersFromJson(state["weights"], fitted.centres.rows());
    fitted.centre_noises =
        positivesFromJson(state["centre_noises"], std::min(fitted.centres.rows(), kMostSpreadCentres));
    if (const auto rows = state.find("discounted_rows")) fitted.discounted_rows = rowsFromJson(*rows);
    return std::make_shared<GaussianProcess>(std::move(fitted));
}

}  // namespace

ModelKind gaussianProcessKind() {
    return {"gp",
            "Gaussian process",
            "A straight-line trend plus smooth departures, with a length scale for each input",
            {logarithmicSettingSpec()},
            50'000,
            nullptr,
            fitGaussianProcess,
            loadGaussianProcess};
}

}  // namespace swarf::models
