#include "core/models/kinds/common.h"

#include <cmath>
#include <limits>

#include "core/base/text.h"
#include "core/models/kinds/logarithmic_scale.h"

namespace swarf::models {

void checkFit(const ModelKind& kind, const Dataset& data, const ModelSettings& settings) {
    if (data.rows() > kind.max_rows) {
        reject("{} handles at most {} rows, and there are {}; choose another kind, or fewer rows", kind.id,
               kind.max_rows, data.rows());
    }
    checkLogarithmicScale(data, logarithmicChoiceOf(settings));
    if (kind.check != nullptr) kind.check(data, settings);
}

KindFit fitKind(const ModelKind& kind, const Dataset& data, const FitContext& context) {
    context.progress.throwIfStopped();
    const LogarithmicChoice logarithms = logarithmicChoiceOf(context.settings);
    if (!logarithms.inputs && !logarithms.target) return kind.fit(data, context);
    const LogarithmicScale scale = LogarithmicScale::of(data, logarithms);
    return restoredFit(scale, kind.fit(scale.applied(data), context), data);
}

Dataset withGroupsToHoldOut(Dataset data) {
    if (idCount(data.groups) < 2) data.groups = settingIds(data.x);
    if (idCount(data.groups) < 2) data.groups = firstIndices(data.rows());
    return data;
}

std::optional<double> numberSetting(const ModelSettings& settings, std::string_view key) {
    const auto found = settings.find(key);
    return found == settings.end() ? std::nullopt : parseNumber(found->second);
}

std::string wordSetting(const ModelSettings& settings, std::string_view key, std::string_view fallback) {
    const auto found = settings.find(key);
    return found == settings.end() ? std::string(fallback) : found->second;
}

std::vector<double> givenOr(const ModelSettings& settings, std::string_view key, std::vector<double> grid) {
    if (const auto given = numberSetting(settings, key)) return {*given};
    return grid;
}

TuningSet tuningSet(const Matrix& x, const std::vector<double>& y, const Indices& groups, std::uint64_t seed) {
    const Indices rows = sampledIndices(y.size(), kTuningRows, seed);
    Indices ids = renumbered(picked(groups, rows));
    if (idCount(ids) < 2) ids = firstIndices(rows.size());  // the sample may have missed every small group
    const std::size_t folds = idCount(ids) <= 8 ? 8 : rows.size() <= 300 ? 5 : 3;
    return {x.pickRows(rows), picked(y, rows), makeFolds(ids, folds, seed)};
}

double meanSquaredError(std::span<const double> predicted, std::span<const double> measured) {
    double sum = 0;
    for (std::size_t i = 0; i < measured.size(); ++i)
        sum += (predicted[i] - measured[i]) * (predicted[i] - measured[i]);
    return std::isfinite(sum) ? sum / static_cast<double>(measured.size()) : std::numeric_limits<double>::infinity();
}

std::string symbolOf(const ModelVariable& variable) {
    if (variable.indicator) return fmt::format("({})", variable.name);
    return variable.unit.empty() ? variable.name : fmt::format("{} [{}]", variable.name, variable.unit);
}

}  // namespace swarf::models
