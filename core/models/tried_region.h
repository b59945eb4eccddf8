#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "core/models/folds.h"
#include "core/models/trained_model.h"

namespace swarf::models {

/// Where the trials were. A point is outside if an input is past its range, if it has more leverage than any trial
/// (inputs that moved together have been pulled apart), or if it lies in a gap wider than those between the trials.
class TriedRegion {
public:
    TriedRegion() = default;
    TriedRegion(std::vector<ModelInput> inputs, const Matrix& points);

    bool holds(std::span<const double> point) const;
    /// Why it does not, or nothing.
    Message cause(std::span<const double> point) const;

private:
    bool inRange(std::size_t input, double value) const;
    /// Numbers as shares of their ranges, then a column for each level.
    std::vector<double> placeOf(std::span<const double> point) const;
    double leverage(std::span<const double> place) const;
    void measureLeverage(const Matrix& places);
    void measureGaps(const Matrix& places);

    std::vector<ModelInput> inputs_;
    Indices numeric_;  // the inputs that are numbers and vary
    std::vector<double> centre_;
    Matrix whitening_, place_columns_;
    double most_leverage_ = 0, widest_gap_squared_ = 0;
};

}  // namespace swarf::models
