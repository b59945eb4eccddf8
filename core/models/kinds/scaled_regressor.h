#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "core/models/regressor.h"
#include "core/models/scaling.h"

namespace swarf::models {

/// How a table is brought to about unit size, for the kinds that measure distances.
struct DataScaling {
    ColumnScaling inputs, target;

    /// Levels of text inputs are all scaled alike, or a rare one would lie far from everything.
    static DataScaling of(const Dataset& data);
    static DataScaling fromJson(const JsonView& json, std::size_t width);
    Json toJson() const;
};

/// For a kind with no error model of its own. Its spread is one typical miss, widened away from the middle of the
/// trials as a straight line's would be.
class ScaledRegressor : public Regressor {
public:
    struct Frame {
        DataScaling scaling;
        double scaled_miss = 1;
        std::size_t rows = 1;

        static Frame fromJson(const JsonView& state, std::size_t width);
    };

    double value(std::span<const double> point) const final;
    std::vector<RegressorEstimate> estimate(const Matrix& points) const final;
    Json state() const final;

protected:
    explicit ScaledRegressor(Frame frame) : frame_(std::move(frame)) {}

    virtual double scaledValue(std::span<const double> scaled_point) const = 0;
    /// An object, to which the frame's keys are added.
    virtual Json ownState() const = 0;

private:
    Frame frame_;
};

/// Where nothing was tuned there is no held-out miss, and a training miss near zero would say nothing.
double missWithoutTuning(double scaled_training_rmse);

}  // namespace swarf::models
