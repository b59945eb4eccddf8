#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/models/model_kinds.h"

// Forces, wear and roughness mostly multiply their causes, so any kind may be fitted to logarithms.
namespace swarf::models {

struct LogarithmicChoice {
    bool inputs = false, target = false;
};

/// The "log" setting.
ModelSettingSpec logarithmicSettingSpec();
LogarithmicChoice logarithmicChoiceOf(const ModelSettings& settings);
void checkLogarithmicScale(const Dataset& data, LogarithmicChoice choice);

/// ln(x + offset). Below `floor` it goes on as a straight line, so that every input has a finite answer.
struct Logarithm {
    double offset = 0, floor = 0;

    double of(double x) const;
};

struct LogarithmicScale {
    std::vector<std::optional<Logarithm>> inputs;
    std::optional<Logarithm> target;
    double factor = 1;  // on the restored target

    /// Columns that hold a zero are offset by a tenth of their mean. Those with negative values are left as they are.
    static LogarithmicScale of(const Dataset& data, LogarithmicChoice choice);
    static LogarithmicScale fromJson(const JsonView& json, std::size_t width);
    Json toJson() const;

    Dataset applied(Dataset data) const;
    void applyTo(std::span<double> point) const;
    double restoredValue(double value) const;
    /// These take and give plain values, for a model that was fitted on this scale.
    double value(const Regressor& model, std::span<const double> point) const;
    std::vector<RegressorEstimate> estimate(const Regressor& model, Matrix points) const;
};

/// A fit to scale.applied(data), as a fit to `data`.
KindFit restoredFit(LogarithmicScale scale, KindFit fit, const Dataset& data);
/// Nothing if this is not the state of a model on a logarithmic scale.
RegressorPtr loadLogarithmic(const JsonView& state, std::size_t width);

}  // namespace swarf::models
