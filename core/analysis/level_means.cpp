#include "core/analysis/level_means.h"

#include <algorithm>
#include <cmath>

#include "core/analysis/factor_model.h"
#include "core/models/folds.h"
#include "core/numerics/distributions.h"

namespace swarf::analysis {
namespace {

std::vector<Term> oneTermEach(const FactorDesign& design) {
    std::vector<Term> terms;
    for (std::size_t i = 0; i < design.factors.size(); ++i) terms.push_back({i});
    return terms;
}

/// Least-squares means of the model in which the factors add up.
class AdjustedMeans {
public:
    using Levels = std::vector<std::optional<std::size_t>>;

    AdjustedMeans(const FactorDesign& design, const AnovaTerm& error)
        : design_(design),
          model_(design, oneTermEach(design)),
          fit_(model_, models::firstIndices(design.factors.size())) {
        if (error.mean_square) {
            unit_margin_ = studentQuantile(0.975, static_cast<double>(error.degrees)) * std::sqrt(*error.mean_square);
        }
        for (const Factor& factor : design.factors) {
            double sum = 0;
            if (factor.isTrend()) {
                for (const std::size_t level : factor.level) sum += factor.positions[level];
            }
            mean_positions_.push_back(sum / static_cast<double>(factor.level.size()));
        }
    }

    /// A factor with no level given is averaged over.
    std::optional<MeanEstimate> at(const Levels& levels) const {
        std::vector<double> weights(model_.width());
        weights[0] = 1;
        for (std::size_t i = 0; i < levels.size(); ++i) {
            const Factor& factor = design_.factors[i];
            const std::optional<std::size_t> level = levels[i];
            double* own = &weights[model_.firstColumn(i)];
            if (factor.isTrend()) {
                *own = level ? factor.positions[*level] : mean_positions_[i];
            } else if (!level) {
                std::fill_n(own, factor.degrees(), 1 / static_cast<double>(factor.labels.size()));
            } else if (*level > 0) {
                own[*level - 1] = 1;
            }
        }
        const auto estimate = fit_.estimate(weights);
        if (!estimate) return std::nullopt;
        MeanEstimate mean{model_.mean() + estimate->value};
        if (unit_margin_) mean.margin = *unit_margin_ * std::sqrt(estimate->variance_ratio);
        return mean;
    }

private:
    const FactorDesign& design_;
    FactorModel model_;
    FactorFit fit_;
    std::optional<double> unit_margin_;
    std::vector<double> mean_positions_;
};

std::vector<FactorLevel> plainLevels(const Factor& factor, const std::vector<double>& response) {
    std::vector<FactorLevel> levels;
    for (const std::string& label : factor.labels) levels.push_back({label});
    for (std::size_t i = 0; i < factor.values.size(); ++i) levels[i].value = factor.values[i];
    std::vector<double> sums(levels.size());
    for (std::size_t i = 0; i < response.size(); ++i) {
        ++levels[factor.level[i]].count;
        sums[factor.level[i]] += response[i];
    }
    for (std::size_t i = 0; i < levels.size(); ++i) levels[i].mean = sums[i] / static_cast<double>(levels[i].count);
    return levels;
}

/// The ends of the factor's own least-squares line, which stand in for plain means.
std::vector<FactorLevel> trendEnds(const FactorDesign& design, std::size_t index) {
    const FactorModel model(design, {{index}});
    const std::vector<double> line = FactorFit(model, {0}).coefficients();
    const Factor& factor = design.factors[index];
    return {{factor.labels.front(), factor.values.front(), 0, model.mean() + line[0] - line[1]},
            {factor.labels.back(), factor.values.back(), 0, model.mean() + line[0] + line[1]}};
}

/// A trend shows only its first and last level.
std::size_t levelInDesign(const Factor& factor, std::size_t shown) {
    return factor.isTrend() ? shown * (factor.labels.size() - 1) : shown;
}

MainEffect effectOf(const FactorDesign& design, std::size_t index, const AdjustedMeans& means, TaguchiGoal goal) {
    const Factor& factor = design.factors[index];
    MainEffect effect{factor.name, factor.unit, factor.isTrend()};
    effect.levels = effect.trend ? trendEnds(design, index) : plainLevels(factor, design.response);
    AdjustedMeans::Levels levels(design.factors.size());
    for (std::size_t i = 0; i < effect.levels.size(); ++i) {
        levels[index] = levelInDesign(factor, i);
        effect.levels[i].adjusted = means.at(levels);
    }
    // Plain and adjusted means are not comparable, so a factor has all of one or all of the other.
    if (std::ranges::any_of(effect.levels, [](const FactorLevel& level) { return !level.adjusted; })) {
        for (FactorLevel& level : effect.levels) level.adjusted.reset();
    }
    const auto [least, greatest] = std::ranges::minmax_element(effect.levels, {}, &FactorLevel::bestEstimate);
    effect.delta = greatest->bestEstimate() - least->bestEstimate();
    if (goal != TaguchiGoal::Nominal && effect.levels.front().adjusted) {
        effect.best_level = (goal == TaguchiGoal::Smaller ? least : greatest) - effect.levels.begin();
    }
    return effect;
}

}  // namespace

void analyseMainEffects(const FactorDesign& design, TaguchiGoal goal, FactorAnalysis& analysis) {
    const AdjustedMeans means(design, analysis.anova.error);
    AdjustedMeans::Levels best(design.factors.size());
    for (std::size_t i = 0; i < design.factors.size(); ++i) {
        const auto level = analysis.effects.emplace_back(effectOf(design, i, means, goal)).best_level;
        if (level) best[i] = levelInDesign(design.factors[i], *level);
    }
    for (MainEffect& effect : analysis.effects) {
        const auto is_greater = [&](const MainEffect& other) { return other.delta > effect.delta * (1 + 1e-9); };
        effect.rank = 1 + std::ranges::count_if(analysis.effects, is_greater);
    }
    const auto is_chosen = [](const std::optional<std::size_t>& level) { return level.has_value(); };
    if (std::ranges::all_of(best, is_chosen)) analysis.at_best_levels = means.at(best);
}

}  // namespace swarf::analysis
