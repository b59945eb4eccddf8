#include "core/models/scaling.h"

#include <nlohmann/json.hpp>

#include <cmath>

#include "core/models/model_json.h"
#include "core/numerics/distributions.h"

namespace swarf {

ColumnScaling ColumnScaling::standardising(const Matrix& x) {
    ColumnScaling scaling;
    for (std::size_t j = 0; j < x.columns(); ++j) {
        const ColumnScaling one = standardising(x.column(j));
        scaling.centres.push_back(one.centres[0]);
        scaling.scales.push_back(one.scales[0]);
    }
    return scaling;
}

ColumnScaling ColumnScaling::standardising(std::span<const double> column) {
    const double mean = sampleMean(column);
    const auto count = static_cast<double>(column.size());
    const double deviation = sampleDeviation(column) * std::sqrt((count - 1) / count);
    if (deviation > 1e-12 * std::abs(mean)) return {{mean}, {deviation}};
    // The mean of equal numbers may be rounded, so the first of them is the centre.
    const double constant = column.empty() ? 0 : column[0];
    return {{constant}, {constant == 0 ? 1 : std::abs(constant)}};
}

ColumnScaling ColumnScaling::identity(std::size_t width) {
    return {std::vector<double>(width, 0), std::vector<double>(width, 1)};
}

ColumnScaling ColumnScaling::fromJson(const JsonView& json) {
    ColumnScaling scaling{json["centres"].numbers()};
    scaling.scales = models::positivesFromJson(json["scales"], scaling.width());
    return scaling;
}

ColumnScaling ColumnScaling::fromJson(const JsonView& json, std::size_t width) {
    return {models::numbersFromJson(json["centres"], width), models::positivesFromJson(json["scales"], width)};
}

Json ColumnScaling::toJson() const { return {{"centres", centres}, {"scales", scales}}; }

std::vector<double> ColumnScaling::scaledPoint(std::span<const double> point) const {
    std::vector<double> values(width());
    for (std::size_t j = 0; j < width(); ++j) values[j] = scaled(point[j], j);
    return values;
}

Matrix ColumnScaling::scaledRows(Matrix x) const {
    for (std::size_t i = 0; i < x.rows(); ++i) {
        for (std::size_t j = 0; j < width(); ++j) x(i, j) = scaled(x(i, j), j);
    }
    return x;
}

std::vector<double> ColumnScaling::scaledValues(std::vector<double> values) const {
    for (double& value : values) value = scaled(value);
    return values;
}

std::vector<double> ColumnScaling::restoredValues(std::vector<double> values) const {
    for (double& value : values) value = restored(value);
    return values;
}

}  // namespace swarf
