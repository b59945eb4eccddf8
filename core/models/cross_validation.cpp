#include "core/models/cross_validation.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <utility>

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/models/kinds/common.h"
#include "core/models/model_json.h"

namespace swarf::models {
namespace {

constexpr std::size_t kLeastSettings = 3;

void noteSign(ModelVariable& variable, const std::vector<double>& values, const Indices& row_numbers) {
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (!(std::abs(values[i]) <= kLargestNumber)) {
            reject("{} in row {} is missing or too large to model; correct it or exclude the row",
                   inQuotes(variable.name), row_numbers[i] + 1);
        }
    }
    const double least = std::ranges::min(values);
    variable.sign = least > 0 ? ValueSign::Positive : least == 0 ? ValueSign::NonNegative : ValueSign::Any;
}

Dataset completed(Dataset data) {
    const std::size_t rows = data.rows(), width = data.x.columns();
    if (rows < kLeastSettings)
        reject("too few rows: a model needs at least {}, and there are {}", kLeastSettings, rows);
    if (width == 0 || width > kMaxModelColumns) {
        reject("a model needs 1 to {} inputs, counting each level of a text input, and there are {}", kMaxModelColumns,
               width);
    }
    if (data.row_numbers.empty()) data.row_numbers = firstIndices(rows);
    for (std::size_t j = data.inputs.size(); j < width; ++j) data.inputs.push_back({fmt::format("x{}", j + 1)});
    if (data.x.rows() != rows || data.inputs.size() != width || (!data.groups.empty() && data.groups.size() != rows)) {
        reject("the inputs, the target and the groups of a model must have the same rows");
    }
    noteSign(data.target, data.y, data.row_numbers);
    for (std::size_t j = 0; j < width; ++j) noteSign(data.inputs[j], data.x.column(j), data.row_numbers);

    const Indices settings = settingIds(data.x);
    if (idCount(settings) < 2) reject("the inputs are the same in every row; a model needs trials that vary them");
    data.groups = data.groups.empty() ? settings : mergeRepeatedGroups(renumbered(data.groups), settings);
    if (idCount(data.groups) < 2) reject("all rows are in one group, so none can be held out; group by another column");
    return data;
}

}  // namespace

FitTask::FitTask(Dataset data, const RegressorOptions& options)
    : data_(completed(std::move(data))),
      kind_(modelKind(options.kind)),
      settings_(checkedSettings(kind_, options.settings)),
      seed_(options.seed) {
    checkFit(kind_, data_, settings_);
}

RegressorPtr FitTask::fit(const Dataset& rows, const Progress& progress) const {
    const FitContext context{settings_, seed_, progress};
    if (rows.rows() > 1) return fitKind(kind_, withGroupsToHoldOut(rows), context).model;
    // A fold can be left with one row, which says nothing of any input.
    Dataset twice = rows.pickRows(Indices{0, 0});
    return fitKind(modelKind("mean"), withGroupsToHoldOut(std::move(twice)), {.progress = progress}).model;
}

FitTask::Validated FitTask::validate(const std::vector<Fold>& folds, const Progress& progress) const {
    Validated result{std::vector<RegressorEstimate>(data_.rows())};
    const std::size_t fits = folds.size() + 1;
    const std::string step = "Fitting and validating: " + kind_.label;
    std::atomic<std::size_t> done = 0;
    progress.report(0, step);
    parallelFor(fits, [&](std::size_t k) {
        if (k == folds.size()) {
            result.model = fit(data_, progress.silent());
        } else {
            const Indices& test = folds[k].test;
            const RegressorPtr model = fit(data_.pickRows(folds[k].train), progress.silent());
            const std::vector<RegressorEstimate> estimates = model->estimate(data_.x.pickRows(test));
            for (std::size_t i = 0; i < test.size(); ++i) result.held_out[test[i]] = finiteEstimate(estimates[i]);
        }
        progress.report(static_cast<double>(++done) / static_cast<double>(fits), step);
    });
    return result;
}

RegressorEstimate finiteEstimate(const RegressorEstimate& estimate) {
    constexpr double kFar = kLargestNumber * 1e10;
    if (std::isnan(estimate.value)) return {0, kFar};
    const double spread = estimate.spread < kFar ? std::max(estimate.spread, 1 / kFar) : kFar;
    return {std::clamp(estimate.value, -kFar, kFar), spread, estimate.proportional && estimate.value > 0};
}

}  // namespace swarf::models
