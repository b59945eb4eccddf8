#pragma once

#include <array>
#include <cstddef>

// The tuning numbers of learning from a wear log. They were set on the simulated shops of learned_plans_bench, so run
// that after changing one.
namespace swarf::drilling {

/// Of a smooth random curve over a range of -1 to 1: see Terms::addCurve.
struct CurvePrior {
    double length;      // over which it bends
    std::size_t waves;  // enough to follow bends of that length
    double deviation;   // a first guess, which the data correct
};

/// Standard deviations are of the logarithm of the wear rate, unless they say otherwise.
struct WearCurveOptions {
    /// Wide enough for any unit of rate, and for Taylor's exponents, of which that of speed is the larger.
    double level = 30, speed_exponent = 2.5, feed_exponent = 1.5;
    /// A power law is nearly right, so bends in speed and feed, and their interplay, start small.
    CurvePrior speed_curve{1.2, 7, 0.08}, feed_curve{1.2, 6, 0.06};
    double speed_with_feed = 0.03;
    /// Run-in and the final phase change the rate severalfold, and quickly, but much alike at every setting.
    double phase_trend = 2, phase_with_setting = 0.05;
    CurvePrior phase_curve{0.7, 12, 0.4};
    /// First guesses of the scatter between drills, and of a reading's as a share of the greatest wear.
    double drill_scatter = 0.03, reading_share = 0.015;
    /// How much more variance a reading of the greatest wear may have than one of none. The likeliest is taken.
    std::array<double, 5> noise_growths{0, 1, 3, 10, 30};

    /// The first guess takes the logarithm of each reading. That is mostly noise for a small one, so readings are
    /// raised to the least share of the greatest wear, and count in full from the second share.
    double least_guess_share = 0.005, full_weight_share = 0.2;
    /// It is a rough model, and the steps after it start with a loose fit too.
    double guess_deviation = 0.3, first_reading_share = 0.05;
    /// Variances are tuned only once the curve is near the readings, and then a little at each step.
    int rough_steps = 3, variance_rounds = 3;
    /// Caps on the Gauss-Newton steps and their line search.
    int most_steps = 30, most_halvings = 7;
    /// In chi-squared, where 1 is a move of one standard error.
    double least_gain = 0.02;
};

/// Standard deviations are of the logarithm of the response.
struct SmoothOutputOptions {
    /// Responses follow feed more strongly than speed or wear.
    double level = 30, speed_exponent = 0.5, feed_exponent = 1, wear_trend = 0.3;
    /// Built-up edge and chatter put narrow bumps into Ra against speed, and none against feed or wear.
    CurvePrior speed_curve{0.9, 14, 0.06}, feed_curve{1.5, 6, 0.06}, wear_curve{1.2, 7, 0.06};
    double interplay = 0.02;
    /// First guesses, of the size of a profilometer's repeatability.
    double drill_scatter = 0.01, reading = 0.04;
    /// Forces are smoother, and measured better: their bends and scatter are this share of Ra's.
    double force_share = 0.5;
    /// Caps: both loops end sooner once nothing changes.
    int variance_rounds = 25, outlier_passes = 3;
};

struct MixedModelOptions {
    /// What a first guess of a variance is worth, in observations: enough to keep it off 0, and little more.
    double guess_weight = 0.4;
    /// Variances that move by less than this share are settled; they are not known nearly so well.
    double settled_share = 0.02;
    /// In robust standard deviations. Normal noise goes so far once in 150,000 readings, and a typing slip often.
    double outlier_deviations = 4.5;
    /// With fewer readings their median says too little of the scatter.
    std::size_t fewest_to_judge_outliers = 15;
    /// A reading whose weight falls below this is named to the user.
    double outlier_weight = 0.5;
};

struct HeldOutOptions {
    /// Every fold costs a fit of every candidate.
    std::size_t most_folds = 8;
    /// With fewer, leaving out a whole setting would leave too few to fit, so single drills are left out.
    std::size_t fewest_settings = 4;
    /// A miss counts as four standard deviations at most, so that one slip does not widen every margin.
    double wildest_square = 16;
    /// The misses may widen a model's own margins by up to this, and the model's own claim counts as so many drills.
    double greatest_spread_factor = 5, drills_of_trust = 2;
    /// A wear type can be an input of a plan if its forecast has at most this share of the error of the average.
    double foreseeable_ratio = 0.5;
};

/// When a candidate takes the place of the default. Another wear type for the same kind risks little; another kind may
/// stray between the tried settings, and so must show more.
struct ModelChoiceOptions {
    std::size_t fewest_drills = 4;  // for a paired test to mean anything
    double same_kind_confidence = 0.9, other_kind_confidence = 0.975;
    /// Of its error to the holder's. Below the last it wins without the test.
    double same_kind_ratio = 0.97, other_kind_ratio = 0.9, decisive_ratio = 0.8;
};

struct LearningOptions {
    WearCurveOptions wear;
    SmoothOutputOptions smooth;
    MixedModelOptions mixed;
    HeldOutOptions held_out;
    ModelChoiceOptions choice;
};

/// No job sets them: a saved plan's process must be learned again as it was.
inline constexpr LearningOptions kLearning;

}  // namespace swarf::drilling
