#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/base/json.h"
#include "core/base/progress.h"
#include "core/models/folds.h"
#include "core/numerics/matrix.h"

namespace swarf::models {

/// The covariance of a Gaussian process on standardised data. With Δₖ the difference in input k of d, over that
/// input's length scale, and r² = ΣΔₖ²:
///
///     1 + linear·x·x′/d + smooth·exp(−r²/2) + rough·(1 + √3r)·exp(−√3r) + additive·Σexp(−d·Δₖ²/2)/d
///
/// The trials decide the mix: a smooth surface, one with kinks, or a separate curve for each input.
struct GpKernel {
    std::vector<double> lengths;
    double linear = 0, smooth = 0, rough = 0, additive = 0;

    /// The variance of the function at a point.
    double varianceAt(std::span<const double> point) const;
    static GpKernel fromJson(const JsonView& json, std::size_t width);
    Json toJson() const;
};

/// The three curved parts of the kernel for many pairs of points at once.
class GpCurvedParts {
public:
    GpCurvedParts(std::size_t width, std::size_t pairs)
        : differences_(width, pairs), work_(kFirstSingle + width, pairs) {}

    /// To be filled in: the squared differences in one input.
    std::span<double> differences(std::size_t input) { return differences_.row(input); }
    void addTo(const GpKernel& kernel, std::span<double> covariances);

    /// Σ weight·∂covariance over the pairs, by the logarithm of each quantity. It follows addTo with the same kernel.
    GpKernel slopes(const GpKernel& kernel, std::span<const double> weights);

private:
    static constexpr std::size_t kSmooth = 0, kRough = 1, kDecay = 2, kSpare = 3, kFirstSingle = 4;  // rows of work_

    Matrix differences_, work_;
};

/// Covariances between any point and a fixed set of centres, which are the columns of a matrix.
class GpCovariances {
public:
    GpCovariances(const GpKernel& kernel, const Matrix& centre_columns)
        : kernel_(kernel), columns_(centre_columns), parts_(centre_columns.rows(), centre_columns.columns()) {}

    void write(std::span<const double> point, std::span<double> covariances);
    /// A row for each point.
    Matrix of(const Matrix& points);

private:
    const GpKernel& kernel_;
    const Matrix& columns_;
    GpCurvedParts parts_;
};

/// Variances that no input explains.
struct GpNoise {
    double setting = 0;  // shared by the repeats of one setting
    double repeat = 0;   // between those repeats
    double group = 0;    // shared by all the settings of one run or drill

    double ofMean(double repeats) const { return setting + repeat / repeats; }
    double total() const { return setting + repeat + group; }
};

/// Standardised rows, with the repeats of each setting averaged.
struct GpCells {
    Matrix x;
    std::vector<double> y, repeats;
    Indices groups;
    std::vector<double> stray_noises;               // 0, or the extra variance of a cell that the others contradict
    double repeat_squares = 0, repeat_freedom = 0;  // about the averages

    std::size_t size() const { return y.size(); }
    /// The variance of a cell's average that it shares with no other cell.
    double ownNoise(std::size_t cell, const GpNoise& noise) const {
        return noise.ofMean(repeats[cell]) + stray_noises[cell];
    }
    /// Leaves out the scatter of the repeats.
    GpCells slice(std::size_t first, std::size_t count) const;
};

struct GpShape {
    GpKernel kernel;
    GpNoise noise;
};

struct TunedGp {
    GpShape shape;
    double ln_probability = 0;  // less a constant
};

/// The most probable kernel and noise, given the cells and log-normal priors. The cells must be in random order.
TunedGp tuneGp(const GpCells& cells, const Progress& progress);

/// The cells' stray_noises, with the grossest misreadings added. `inverse` is that of their covariance.
std::vector<double> withStraysMarked(const GpCells& cells, Matrix inverse);

}  // namespace swarf::models
