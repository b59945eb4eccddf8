#include "core/models/kinds/scaled_regressor.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "core/models/model_json.h"
#include "core/numerics/linear_algebra.h"

namespace swarf::models {

DataScaling DataScaling::of(const Dataset& data) {
    DataScaling scaling{ColumnScaling::standardising(data.x), ColumnScaling::standardising(data.y)};
    for (std::size_t j = 0; j < data.inputs.size(); ++j) {
        if (data.inputs[j].indicator) scaling.inputs.scales[j] = 0.5;
    }
    return scaling;
}

DataScaling DataScaling::fromJson(const JsonView& json, std::size_t width) {
    return {ColumnScaling::fromJson(json["inputs"], width), ColumnScaling::fromJson(json["target"], 1)};
}

Json DataScaling::toJson() const { return {{"inputs", inputs.toJson()}, {"target", target.toJson()}}; }

ScaledRegressor::Frame ScaledRegressor::Frame::fromJson(const JsonView& state, std::size_t width) {
    return {DataScaling::fromJson(state["scaling"], width), state["scaled_miss"].nonNegative(),
            countFromJson(state["rows"], 1)};
}

double ScaledRegressor::value(std::span<const double> point) const {
    return frame_.scaling.target.restored(scaledValue(frame_.scaling.inputs.scaledPoint(point)));
}

std::vector<RegressorEstimate> ScaledRegressor::estimate(const Matrix& points) const {
    const Matrix scaled = frame_.scaling.inputs.scaledRows(points);
    const double miss = std::max(frame_.scaled_miss, 1e-9) * frame_.scaling.target.scales[0];
    std::vector<RegressorEstimate> estimates(points.rows());
    for (std::size_t i = 0; i < points.rows(); ++i) {
        const double leverage = dotProduct(scaled.row(i), scaled.row(i)) / static_cast<double>(frame_.rows);
        estimates[i] = {frame_.scaling.target.restored(scaledValue(scaled.row(i))), miss * std::sqrt(1 + leverage)};
    }
    return estimates;
}

Json ScaledRegressor::state() const {
    Json json = {{"scaling", frame_.scaling.toJson()}, {"scaled_miss", frame_.scaled_miss}, {"rows", frame_.rows}};
    json.update(ownState());
    return json;
}

double missWithoutTuning(double scaled_training_rmse) { return std::max(scaled_training_rmse, 0.1); }

}  // namespace swarf::models
