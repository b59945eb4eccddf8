#include "core/process/learning/wear_curve.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/numerics/linear_algebra.h"
#include "core/process/learning/learning_options.h"
#include "core/process/learning/wear_growth.h"

namespace swarf::drilling {
namespace {

/// Drills the depth, and adds the integral of the terms over it to `sums`.
double drillAndSum(double wear_mm, double depth_mm, double top_mm, const std::vector<double>& ln_rates,
                   const Matrix& terms, std::vector<double>& sums) {
    return growWear(
        wear_mm, depth_mm, top_mm, [&](std::size_t node) { return ln_rates[node]; },
        [&](std::size_t node, double share, double stretch_mm) {
            const double low = (1 - share) * stretch_mm, high = share * stretch_mm;
            for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += low * terms(node, j) + high * terms(node + 1, j);
        });
}

std::vector<double> lnRatesOf(const Matrix& terms, std::span<const double> coefficients, double effect) {
    std::vector<double> ln_rates = multiply(terms, coefficients);
    for (double& ln_rate : ln_rates) ln_rate = std::clamp(ln_rate + effect, -40.0, 10.0);
    return ln_rates;
}

double rateAt(double wear_mm, double top_mm, const std::vector<double>& ln_rates) {
    const WearCell cell(wear_mm, top_mm);
    return std::exp(std::lerp(ln_rates[cell.node], ln_rates[cell.node + 1], cell.share));
}

std::vector<double> between(const std::vector<double>& from, const std::vector<double>& to, double share) {
    std::vector<double> mixed(from.size());
    for (std::size_t i = 0; i < mixed.size(); ++i) mixed[i] = std::lerp(from[i], to[i], share);
    return mixed;
}

}  // namespace

/// The wear at each reading of a drill, and its derivative by each coefficient.
struct WearCurve::Track {
    std::vector<double> wear_mm;
    Matrix slopes;
};

/// The readings as a linear problem near some coefficients.
struct WearCurve::Linearised {
    MixedRows rows;
    std::vector<double> fitted_mm, misses_mm;
    std::vector<std::size_t> table_rows;
};

WearCurve::WearCurve(const WearLog& log, std::shared_ptr<const LogFrame> frame, std::size_t type, WearShape shape,
                     const std::vector<bool>& training)
    : frame_(std::move(frame)), type_(type), shape_(shape), smoothed_(log.drills.size()) {
    Terms terms;
    fillTerms(terms, frame_->cutAt(0, 0), 0);
    prior_ = {terms.blocks(), kLearning.wear.drill_scatter,
              kLearning.wear.reading_share * frame_->greatestWearMm(type)};
    guess(log, training);
    refine(log, training);
    for (std::size_t drill = 0; drill < log.drills.size(); ++drill) {
        if (training[drill])
            smoothed_[drill] = track(log.drills[drill], fit_.coefficients, fit_.drill_effects[drill]).wear_mm;
    }
}

void WearCurve::fillTerms(Terms& terms, Cut cut, double wear_mm) const {
    const double speed = frame_->speedPlace(cut), feed = frame_->feedPlace(cut);
    const double phase = 2 * frame_->wearRoot(type_, wear_mm) - 1;
    terms.clear();
    terms.addFree(1, kLearning.wear.level);
    terms.addFree(frame_->lnSpeed(cut), kLearning.wear.speed_exponent);
    terms.addFree(frame_->lnFeed(cut), kLearning.wear.feed_exponent);
    terms.addCurve(speed, kLearning.wear.speed_curve);
    terms.addCurve(feed, kLearning.wear.feed_curve);
    terms.addInteraction(speed, 2, feed, 2, kLearning.wear.speed_with_feed);
    if (shape_ == WearShape::Straight) return;
    terms.addFree(phase, kLearning.wear.phase_trend);
    terms.addFree(phase * phase, kLearning.wear.phase_trend);
    terms.addCurve(phase, kLearning.wear.phase_curve);
    if (shape_ == WearShape::Common) return;
    terms.addInteraction(speed, 1, phase, 2, kLearning.wear.phase_with_setting);
    terms.addInteraction(feed, 1, phase, 2, kLearning.wear.phase_with_setting);
}

Matrix WearCurve::termsAtNodes(Cut cut) const {
    Matrix rows;
    Terms terms;
    for (std::size_t node = 0; node <= kWearCells; ++node) {
        fillTerms(terms, cut, wearAtNode(node, frame_->topWearMm(type_)));
        rows.appendRow(terms.values());
    }
    return rows;
}

std::vector<double> WearCurve::lnRates(Cut cut) const { return lnRatesOf(termsAtNodes(cut), fit_.coefficients, 0); }

// A change of the coefficients moves a drill along its curve by the integral of the terms over the depth drilled, so
// the derivative of the wear is that integral times the rate at its end.
WearCurve::Track WearCurve::track(const LoggedDrill& drill, std::span<const double> coefficients, double effect) const {
    const double top_mm = frame_->topWearMm(type_);
    Track result;
    Cut cut;
    Matrix terms;
    std::vector<double> ln_rates, slopes(coefficients.size());
    double wear_mm = 0;
    for (const WearReading& reading : drill.readings) {
        if (reading.cut != cut) {
            cut = reading.cut;
            terms = termsAtNodes(cut);
            ln_rates = lnRatesOf(terms, coefficients, effect);
        }
        const double first_rate = rateAt(wear_mm, top_mm, ln_rates);
        for (double& slope : slopes) slope /= first_rate;
        wear_mm = drillAndSum(wear_mm, reading.step_mm, top_mm, ln_rates, terms, slopes);
        const double last_rate = rateAt(wear_mm, top_mm, ln_rates);
        for (double& slope : slopes) slope *= last_rate;
        result.wear_mm.push_back(wear_mm);
        result.slopes.appendRow(slopes);
    }
    return result;
}

WearCurve::Linearised WearCurve::linearise(const WearLog& log, const std::vector<bool>& training,
                                           std::span<const double> coefficients,
                                           std::span<const double> effects) const {
    Linearised at;
    at.rows.drill_count = log.drills.size();
    for (std::size_t drill = 0; drill < log.drills.size(); ++drill) {
        if (!training[drill]) continue;
        const Track path = track(log.drills[drill], coefficients, effects[drill]);
        for (std::size_t i = 0; i < path.wear_mm.size(); ++i) {
            const WearReading& reading = log.drills[drill].readings[i];
            if (std::isnan(reading.wear_mm[type_]) || reading.hole == 0) continue;
            const double miss = reading.wear_mm[type_] - path.wear_mm[i];
            at.rows.x.appendRow(path.slopes.row(i));
            at.rows.y.push_back(miss + dotProduct(path.slopes.row(i), coefficients) +
                                path.slopes(i, 0) * effects[drill]);
            at.rows.drills.push_back(drill);
            at.fitted_mm.push_back(path.wear_mm[i]);
            at.misses_mm.push_back(miss);
            at.table_rows.push_back(reading.row);
        }
    }
    return at;
}

/// Takes the mean rate up to each reading for the rate at half its wear, which is a linear problem.
void WearCurve::guess(const WearLog& log, const std::vector<bool>& training) {
    const double greatest_mm = frame_->greatestWearMm(type_);
    MixedRows rows;
    rows.drill_count = log.drills.size();
    Terms terms;
    for (std::size_t drill = 0; drill < log.drills.size(); ++drill) {
        double depth_mm = 0;
        for (const WearReading& reading : log.drills[drill].readings) {
            depth_mm += reading.step_mm;
            if (!training[drill] || depth_mm == 0 || std::isnan(reading.wear_mm[type_])) continue;
            const double wear_mm = std::max(reading.wear_mm[type_], kLearning.wear.least_guess_share * greatest_mm);
            fillTerms(terms, reading.cut, wear_mm / 2);
            rows.x.appendRow(terms.values());
            rows.y.push_back(std::log(wear_mm / depth_mm));
            rows.weights.push_back(
                std::min(1.0, std::pow(wear_mm / (kLearning.wear.full_weight_share * greatest_mm), 2)));
            rows.drills.push_back(drill);
        }
    }
    if (rows.y.empty())
        reject("{}: no drill has a reading of {} after its first hole", log.name, inQuotes(log.wear_names[type_]));
    MixedVariances loose = MixedVariances::of(prior_);
    loose.noise = std::pow(kLearning.wear.guess_deviation, 2);
    fit_ = fitMixed(rows, prior_, loose, 0);
    fit_.variances = MixedVariances::of(prior_);
    fit_.variances.noise = std::pow(kLearning.wear.first_reading_share * greatest_mm, 2);
}

/// Picks the likeliest way in which the scatter of readings grows with wear, and weighs the readings by it.
std::vector<double> WearCurve::reweigh(const Linearised& at) {
    const double greatest_mm = frame_->greatestWearMm(type_);
    const std::size_t count = at.misses_mm.size();
    const auto spread = [&](std::size_t i, double growth) {
        return 1 + growth * std::pow(at.fitted_mm[i] / greatest_mm, 2);
    };
    std::vector<double> scaled(count);
    for (std::size_t i = 0; i < count; ++i) scaled[i] = at.misses_mm[i] / std::sqrt(spread(i, noise_growth_));
    std::vector<double> weights = outlierWeights(scaled, std::sqrt(fit_.variances.noise));
    double best = std::numeric_limits<double>::infinity();
    for (const double growth : kLearning.wear.noise_growths) {
        double squares = prior_.noise * prior_.noise, ln_spreads = 0;
        for (std::size_t i = 0; i < count; ++i) {
            squares += weights[i] * at.misses_mm[i] * at.misses_mm[i] / spread(i, growth);
            ln_spreads += std::log(spread(i, growth));
        }
        const double deviance = static_cast<double>(count) * std::log(squares) + ln_spreads;
        if (deviance < best) {
            best = deviance;
            noise_growth_ = growth;
        }
    }
    outliers_.clear();
    for (std::size_t i = 0; i < count; ++i) {
        if (weights[i] < kLearning.mixed.outlier_weight) outliers_.push_back(at.table_rows[i]);
        weights[i] /= spread(i, noise_growth_);
    }
    return weights;
}

void WearCurve::refine(const WearLog& log, const std::vector<bool>& training) {
    std::vector<double> coefficients = fit_.coefficients, effects = fit_.drill_effects;
    Linearised at = linearise(log, training, coefficients, effects);
    for (int step = 0; step < kLearning.wear.most_steps; ++step) {
        const bool rough = step < kLearning.wear.rough_steps;
        const std::vector<double> weights = rough ? std::vector<double>(at.misses_mm.size(), 1) : reweigh(at);
        at.rows.weights = weights;
        fit_ = fitMixed(at.rows, prior_, fit_.variances, rough ? 0 : kLearning.wear.variance_rounds);
        const auto cost = [&](const Linearised& there, std::span<const double> its_coefficients,
                              std::span<const double> its_effects) {
            double squares = 0;
            for (std::size_t i = 0; i < weights.size(); ++i)
                squares += weights[i] * there.misses_mm[i] * there.misses_mm[i];
            return squares / fit_.variances.noise + priorPenalty(prior_, fit_.variances, its_coefficients, its_effects);
        };
        const double before = cost(at, coefficients, effects);
        double gain = 0;
        for (int halvings = 0; halvings < kLearning.wear.most_halvings && gain <= 0; ++halvings) {
            const double share = std::ldexp(1.0, -halvings);
            std::vector<double> tried = between(coefficients, fit_.coefficients, share);
            std::vector<double> tried_effects = between(effects, fit_.drill_effects, share);
            Linearised there = linearise(log, training, tried, tried_effects);
            gain = before - cost(there, tried, tried_effects);
            if (gain > 0) {
                coefficients = std::move(tried);
                effects = std::move(tried_effects);
                at = std::move(there);
            }
        }
        if (step > kLearning.wear.rough_steps && gain < kLearning.wear.least_gain) break;
    }
    fit_.coefficients = std::move(coefficients);
    fit_.drill_effects = std::move(effects);
}

std::vector<WearForecast> WearCurve::forecast(const LoggedDrill& drill) const {
    const Track path = track(drill, fit_.coefficients, 0);
    std::vector<WearForecast> forecasts;
    for (std::size_t i = 0; i < path.wear_mm.size(); ++i) {
        forecasts.push_back({path.wear_mm[i], fit_.varianceForNewDrill(path.slopes.row(i))});
    }
    return forecasts;
}

// The doubt is taken in depth and then drilled, because the final phase makes it lopsided in wear.
std::vector<double> WearCurve::upperWear(Cut cut, double deviations) const {
    const double top_mm = frame_->topWearMm(type_);
    const Matrix terms = termsAtNodes(cut);
    const std::vector<double> ln_rates = lnRatesOf(terms, fit_.coefficients, 0);
    std::vector<double> upper{0}, sums(terms.columns());
    for (std::size_t node = 1; node <= kWearCells; ++node) {
        const double from = wearAtNode(node - 1, top_mm), to = wearAtNode(node, top_mm);
        drillAndSum(from, depthAcrossCell(node - 1, top_mm, ln_rates), top_mm, ln_rates, terms, sums);
        const double doubt_mm = deviations * std::sqrt(fit_.varianceForNewDrill(sums));
        upper.push_back(growWear(to, doubt_mm, top_mm, [&](std::size_t at) { return ln_rates[at]; }));
    }
    return upper;
}

double WearCurve::readingVariance(double wear_mm) const {
    return fit_.variances.noise * (1 + noise_growth_ * std::pow(wear_mm / frame_->greatestWearMm(type_), 2));
}

double WearCurve::drillScatter() const { return std::sqrt(fit_.variances.drill); }

}  // namespace swarf::drilling
