#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/message.h"
#include "core/base/progress.h"
#include "core/data/table.h"

namespace swarf {

/// What is wanted of a response. It chooses the signal-to-noise ratio, and the best level of each factor.
enum class TaguchiGoal { Smaller, Larger, Nominal };

struct TaguchiGoalName {
    TaguchiGoal goal;
    std::string_view id, label;
};
inline constexpr std::array kTaguchiGoals{TaguchiGoalName{TaguchiGoal::Smaller, "smaller", "Smaller is better"},
                                          TaguchiGoalName{TaguchiGoal::Larger, "larger", "Larger is better"},
                                          TaguchiGoalName{TaguchiGoal::Nominal, "nominal", "Steady is best"}};

struct EffectsRequest {
    std::string target;
    std::vector<std::string> factors;
    TaguchiGoal goal = TaguchiGoal::Smaller;
    bool interactions = false;        // add each pair of factors that the table can tell apart
    bool average_repeats = false;     // for repeated readings of one run, which are not independent trials
    std::vector<std::string> pooled;  // factors counted as error, for a table with no spare runs
};

/// A mean and, where the table leaves an error to judge by, half the width of its 95% confidence interval.
struct MeanEstimate {
    double value = 0;
    std::optional<double> margin;
};

struct FactorLevel {
    std::string label;
    std::optional<double> value;  // unless it is text

    std::size_t count = 0;  // of the observations at this level; 0 for the ends of a trend
    double mean = 0;        // of those observations, or on the trend's own line
    /// With every other factor averaged over its levels. It equals `mean` in a balanced table, and is absent where the
    /// factor cannot be told apart from the others.
    std::optional<MeanEstimate> adjusted;

    /// The adjusted mean, or failing that the plain one.
    double bestEstimate() const { return adjusted ? adjusted->value : mean; }
};

struct MainEffect {
    std::string name, unit;
    bool trend = false;  // too many values for levels: taken as a straight line from the least to the greatest
    std::vector<FactorLevel> levels;
    double delta = 0;                       // greatest level less the least
    std::size_t rank = 0;                   // 1 for the greatest delta
    std::optional<std::size_t> best_level;  // for the goal
};

struct AnovaTerm {
    std::string name;
    std::size_t degrees = 0;
    double sum_of_squares = 0;
    double share = 0;  // of the total sum of squares
    std::optional<double> mean_square, f, p;

    /// "clear effect", "likely effect", "may be chance" or "cannot be tested".
    std::string_view verdict() const;
};

/// Type II sums of squares: each term is what it adds after all the terms that do not contain it.
struct Anova {
    std::vector<AnovaTerm> terms;
    AnovaTerm error, total;
    std::optional<AnovaTerm> lack_of_fit, pure_error;  // the two parts of the error, where settings were repeated

    std::size_t fittedTerms() const { return total.degrees - error.degrees; }
};

struct FactorAnalysis {
    std::string unit;
    double grand_mean = 0;
    std::vector<MainEffect> effects;
    Anova anova;
    std::optional<MeanEstimate> at_best_levels;  // if the main effects simply add up
    std::vector<double> observed, fitted;        // in the order of the table
    std::vector<std::size_t> rows;               // of each of those; the first row where repeats were merged
};

struct EffectsResult {
    std::string target;
    FactorAnalysis response;
    std::optional<FactorAnalysis> signal_to_noise;  // of each setting
    std::string why_no_ratios;
    std::size_t rows_used = 0, settings = 0;
    bool balanced = false;  // every pair of factors is orthogonal
    std::vector<Message> notes;
};

/// Main effects, signal-to-noise ratios and analysis of variance. Throws InputError.
EffectsResult analyseEffects(const Table& table, const EffectsRequest& request, const Progress& progress = {});

/// Taguchi's ratio in dB over the repeats of one setting; higher is better for every goal.
/// Smaller: -10 log mean(y^2). Larger: -10 log mean(1/y^2). Nominal: 10 log(mean^2 / variance).
/// Nothing where that is not finite. Check: 1, 2, 3 gives -6.690, 3.432 and 6.021.
std::optional<double> signalToNoiseDb(const std::vector<double>& repeats, TaguchiGoal goal);

}  // namespace swarf
