#include "core/models/input_encoding.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "core/models/cross_validation.h"
#include "core/models/model_json.h"

namespace swarf::models {

InputEncoding InputEncoding::of(const std::vector<ModelInput>& inputs, const Matrix& points,
                                std::span<const std::size_t> used) {
    InputEncoding encoding;
    for (const std::size_t j : used) {
        if (!inputs[j].isCategorical()) encoding.features.push_back({j});
        const std::size_t levels = inputs[j].levels.size();
        for (std::size_t level = levels == 2 ? 1 : 0; level < levels; ++level) {
            const auto count = std::ranges::count(points.column(j), static_cast<double>(level));
            encoding.features.push_back({j, level, static_cast<double>(count) / static_cast<double>(points.rows())});
        }
    }
    return encoding;
}

InputEncoding InputEncoding::fromJson(const JsonView& json, const std::vector<ModelInput>& inputs) {
    InputEncoding encoding;
    for (const JsonView& item : json.items()) {
        Feature feature{countFromJson(item["input"], 1, inputs.size()) - 1};
        if (inputs[feature.input].isCategorical()) {
            feature.level = countFromJson(item["level"], 1, inputs[feature.input].levels.size()) - 1;
            feature.share = item["share"].nonNegative();
        }
        encoding.features.push_back(feature);
    }
    if (encoding.features.empty() || encoding.features.size() > kMaxModelColumns) {
        json.fail(fmt::format("must have 1 to {} items", kMaxModelColumns));
    }
    return encoding;
}

Json InputEncoding::toJson() const {
    Json list = Json::array();
    for (const Feature& feature : features) {
        Json& item = list.emplace_back(Json{{"input", feature.input + 1}});
        if (feature.level) item.update({{"level", *feature.level + 1}, {"share", feature.share}});
    }
    return list;
}

std::vector<ModelVariable> InputEncoding::variables(const std::vector<ModelInput>& inputs) const {
    std::vector<ModelVariable> all;
    for (const Feature& feature : features) {
        const ModelInput& input = inputs[feature.input];
        if (feature.level) {
            all.push_back({fmt::format("{} = {}", input.name, input.levels[*feature.level]), "", true});
        } else if (std::ranges::count(inputs, input.name, &ModelInput::name) > 1) {
            all.push_back({input.header()});  // feed per minute and per revolution, say
        } else {
            all.push_back({input.name, input.unit});
        }
    }
    return all;
}

void InputEncoding::write(std::span<const double> point, std::span<double> columns) const {
    for (std::size_t k = 0; k < features.size(); ++k) {
        const Feature& feature = features[k];
        const double value = point[feature.input];
        if (!feature.level) {
            columns[k] = value;
        } else {
            columns[k] = value < 0 ? feature.share : std::round(value) == static_cast<double>(*feature.level) ? 1 : 0;
        }
    }
}

Matrix InputEncoding::encoded(const Matrix& points) const {
    Matrix columns(points.rows(), features.size());
    for (std::size_t i = 0; i < points.rows(); ++i) write(points.row(i), columns.row(i));
    return columns;
}

}  // namespace swarf::models
