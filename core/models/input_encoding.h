#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/models/trained_model.h"

namespace swarf::models {

/// From a model's inputs to the columns that its regressor takes.
struct InputEncoding {
    /// A number as it is, or 1 for one level of a text input and 0 for the others.
    struct Feature {
        std::size_t input = 0;
        std::optional<std::size_t> level;
        double share = 0;  // of the training rows at that level: what an unknown level counts as
    };

    std::vector<Feature> features;

    /// Of the inputs listed in `used`. A text input with two levels needs only one column.
    static InputEncoding of(const std::vector<ModelInput>& inputs, const Matrix& points,
                            std::span<const std::size_t> used);
    static InputEncoding fromJson(const JsonView& json, const std::vector<ModelInput>& inputs);
    Json toJson() const;

    std::vector<ModelVariable> variables(const std::vector<ModelInput>& inputs) const;
    void write(std::span<const double> point, std::span<double> columns) const;
    Matrix encoded(const Matrix& points) const;
};

}  // namespace swarf::models
