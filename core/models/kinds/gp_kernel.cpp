#include "core/models/kinds/gp_kernel.h"

#include <nlohmann/json.hpp>

#include <algorithm>

#include "core/models/model_json.h"
#include "core/numerics/vector_kernels.h"

namespace swarf::models {

double GpKernel::varianceAt(std::span<const double> point) const {
    return 1 + linear * simd::dot(point, point) / static_cast<double>(point.size()) + smooth + rough + additive;
}

GpKernel GpKernel::fromJson(const JsonView& json, std::size_t width) {
    return {positivesFromJson(json["lengths"], width), json["linear"].nonNegative(), json["smooth"].nonNegative(),
            json["rough"].nonNegative(), json["additive"].nonNegative()};
}

Json GpKernel::toJson() const {
    return {{"lengths", lengths}, {"linear", linear}, {"smooth", smooth}, {"rough", rough}, {"additive", additive}};
}

void GpCurvedParts::addTo(const GpKernel& kernel, std::span<double> covariances) {
    const auto width = static_cast<double>(differences_.rows());
    const std::span<double> squares = work_.row(kSpare);
    std::ranges::fill(squares, 0);
    for (std::size_t k = 0; k < differences_.rows(); ++k) {
        const double weight = 1 / (kernel.lengths[k] * kernel.lengths[k]);
        simd::addScaled(weight, differences_.row(k), squares);
        if (kernel.additive == 0) continue;
        simd::exponentials(-width * weight / 2, differences_.row(k), work_.row(kFirstSingle + k));
        simd::addScaled(kernel.additive / width, work_.row(kFirstSingle + k), covariances);
    }
    simd::exponentials(-0.5, squares, work_.row(kSmooth));
    simd::maternValues(squares, work_.row(kRough), work_.row(kDecay));
    simd::addScaled(kernel.smooth, work_.row(kSmooth), covariances);
    simd::addScaled(kernel.rough, work_.row(kRough), covariances);
}

GpKernel GpCurvedParts::slopes(const GpKernel& kernel, std::span<const double> weights) {
    const auto width = static_cast<double>(differences_.rows());
    GpKernel slopes{.smooth = kernel.smooth * simd::dot(weights, work_.row(kSmooth)),
                    .rough = kernel.rough * simd::dot(weights, work_.row(kRough))};
    // By ln(length k), the smooth part grows by its value times Δₖ², and the rough part by 3·exp(−√3r)·Δₖ².
    const std::span<double> joint = work_.row(kDecay), single = work_.row(kSpare);
    simd::scale(3 * kernel.rough, joint);
    simd::addScaled(kernel.smooth, work_.row(kSmooth), joint);
    simd::multiplyEach(joint, weights, joint);
    for (std::size_t k = 0; k < differences_.rows(); ++k) {
        double sum = simd::dot(joint, differences_.row(k));
        if (kernel.additive > 0) {
            slopes.additive += kernel.additive / width * simd::dot(weights, work_.row(kFirstSingle + k));
            simd::multiplyEach(weights, work_.row(kFirstSingle + k), single);
            sum += kernel.additive * simd::dot(single, differences_.row(k));
        }
        slopes.lengths.push_back(sum / (kernel.lengths[k] * kernel.lengths[k]));
    }
    return slopes;
}

void GpCovariances::write(std::span<const double> point, std::span<double> covariances) {
    std::ranges::fill(covariances, 1);
    for (std::size_t k = 0; k < point.size(); ++k) {
        simd::squaredDifferences(point[k], columns_.row(k), parts_.differences(k));
        simd::addScaled(kernel_.linear * point[k] / static_cast<double>(point.size()), columns_.row(k), covariances);
    }
    parts_.addTo(kernel_, covariances);
}

Matrix GpCovariances::of(const Matrix& points) {
    Matrix covariances(points.rows(), columns_.columns());
    for (std::size_t i = 0; i < points.rows(); ++i) write(points.row(i), covariances.row(i));
    return covariances;
}

GpCells GpCells::slice(std::size_t first, std::size_t count) const {
    Indices rows = firstIndices(std::min(count, size() - first));
    for (std::size_t& row : rows) row += first;
    return {x.pickRows(rows), picked(y, rows), picked(repeats, rows), picked(groups, rows), picked(stray_noises, rows)};
}

}  // namespace swarf::models
