#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "core/base/parallel.h"
#include "core/models/kinds/blend.h"
#include "core/models/kinds/common.h"
#include "core/numerics/distributions.h"
#include "core/numerics/linear_algebra.h"
#include "core/numerics/vector_kernels.h"

namespace swarf::models {
namespace {

constexpr std::size_t kMostTrialRows = 2000;
constexpr double kLeastWeight = 0.05;

struct Candidate {
    std::string kind;
    ModelSettings settings;
    // Of different settings in the table. With fewer it could win only by luck, and with more it is not worth its time.
    std::size_t least = 0, most = std::numeric_limits<std::size_t>::max();

    /// It has a short equation, and so is preferred to an equally good blend.
    bool isPlain() const {
        return settings.empty() && (kind == "mean" || kind == "linear" || kind == "power" || kind == "quadratic");
    }
};

/// Simplest first.
std::vector<Candidate> allCandidates() {
    return {{"mean"},
            {"linear"},
            {"power"},
            {"quadratic"},
            {"gp", {}, 5},
            {"gp", {{"log", "both"}}, 5},
            {"svr", {}, 60},
            {"rbf", {}, 100, 400},
            {"bp", {{"hidden", "16"}, {"decay", "0.02"}}, kTuningRows + 1},
            {"forest", {}, 25}};
}

std::vector<Candidate> candidatesFor(const Dataset& data) {
    const std::size_t settings = idCount(settingIds(data.x));
    std::vector<Candidate> able;
    for (Candidate& candidate : allCandidates()) {
        if (settings < candidate.least || settings > candidate.most) continue;
        // A target that goes below zero has no logarithm, but its inputs may.
        const auto logarithms = candidate.settings.find("log");
        if (data.target.sign == ValueSign::Any && logarithms != candidate.settings.end()) logarithms->second = "inputs";
        const auto same = [&](const Candidate& other) {
            return other.kind == candidate.kind && other.settings == candidate.settings;
        };
        if (std::ranges::any_of(able, same)) continue;
        try {
            checkFit(modelKind(candidate.kind), data, candidate.settings);
            able.push_back(std::move(candidate));
        } catch (const InputError&) {
            continue;  // it does not suit this table, and the others remain
        }
    }
    return able;
}

/// Nothing if its solver fails.
KindFit fitCandidate(const Candidate& candidate, const Dataset& data, const FitContext& context) {
    try {
        return fitKind(modelKind(candidate.kind), data, {candidate.settings, context.seed, context.progress.silent()});
    } catch (const InputError&) {
        return {};
    }
}

/// How the candidates did on rows that they had not seen.
struct Contest {
    std::vector<Candidate> candidates;
    std::vector<RegressorPtr> models;  // fitted to all rows, or null where that is still to do
    Matrix misses;                     // a row for each candidate
    Indices groups;                    // of the columns of `misses`
    std::size_t settings = 0;          // different ones among those columns
};

/// A large table is split once: the candidates are fitted to one part and judged on the other.
Fold trialSplit(const Dataset& data, std::uint64_t seed) {
    Fold split = makeFolds(data.groups, 3, seed)[0];
    if (split.train.size() < split.test.size()) std::swap(split.train, split.test);
    return {picked(split.train, sampledIndices(split.train.size(), kMostTrialRows, seed)),
            picked(split.test, sampledIndices(split.test.size(), kMostTrialRows, seed))};
}

/// Where the target spans powers of ten, as tool life does, plain misses would judge the largest rows alone.
std::vector<double> emphasisOfRows(const std::vector<double>& measured) {
    constexpr double kWideSpan = 30;
    std::vector<double> emphasis(measured.size(), 1);
    const auto [least, greatest] = std::ranges::minmax(measured);
    if (least <= 0 || greatest < kWideSpan * least) return emphasis;
    const double mean = sampleMean(measured);
    for (std::size_t i = 0; i < measured.size(); ++i) emphasis[i] = std::sqrt(mean / measured[i]);
    return emphasis;
}

Contest holdContest(const Dataset& data, const FitContext& context) {
    const std::vector<Candidate> candidates = candidatesFor(data);
    const bool large = data.rows() > kTuningRows;
    const Fold split =
        large ? trialSplit(data, context.seed) : Fold{firstIndices(data.rows()), firstIndices(data.rows())};
    const Dataset trained = withGroupsToHoldOut(data.pickRows(split.train));
    std::vector<KindFit> fits(candidates.size());
    const auto enter = [&](std::size_t k) {
        fits[k] = fitCandidate(candidates[k], trained, context);
        if (!large || !fits[k].model) return;
        fits[k].held_out.clear();
        for (const std::size_t row : split.test) fits[k].held_out.push_back(fits[k].model->value(data.x.row(row)));
        fits[k] = {nullptr, std::move(fits[k].held_out)};
    };
    if (large) {
        for (std::size_t k = 0; k < candidates.size(); ++k) enter(k);  // in turn, to hold memory down on many cores
    } else {
        parallelFor(candidates.size(), enter);
    }

    Contest contest{.groups = renumbered(picked(data.groups, split.test)),
                    .settings = idCount(settingIds(data.x.pickRows(split.test)))};
    const std::vector<double> measured = picked(data.y, split.test);
    const std::vector<double> emphasis = emphasisOfRows(measured);
    const auto settings = static_cast<double>(idCount(settingIds(trained.x)));
    const double size = std::max(rootMeanSquare(data.y), std::numeric_limits<double>::min());
    for (std::size_t k = 0; k < candidates.size(); ++k) {
        std::vector<double>& misses = fits[k].held_out;
        if (misses.empty() || std::isinf(meanSquaredError(misses, measured))) continue;
        simd::addScaled(-1, measured, misses);
        // Settings tuned on the same held-out rows flatter a candidate, as in Akaike's criterion.
        simd::scale(std::sqrt(1 + fits[k].tuned / settings) / size, misses);
        simd::multiplyEach(misses, emphasis, misses);
        contest.candidates.push_back(candidates[k]);
        contest.models.push_back(fits[k].model);
        contest.misses.appendRow(misses);
    }
    return contest;
}

std::size_t leastMissing(const Matrix& misses) {
    return std::ranges::min(firstIndices(misses.rows()), {},
                            [&](std::size_t k) { return rootMeanSquare(misses.row(k)); });
}

/// A row that even the best candidate misses widely is mostly noise, and would hand the contest to whichever candidate
/// happens to lean its way. As in Huber's loss, such a row counts for no more than 2.5 typical misses.
void softenWildRows(Matrix& misses) {
    const std::size_t best = leastMissing(misses);
    // The wild rows must not set their own limit (Huber's proposal 2).
    std::vector<double> capped(misses.row(best).begin(), misses.row(best).end());
    double limit = 0;
    for (int round = 0; round < 6; ++round) {
        limit = 2.5 * rootMeanSquare(capped);
        for (double& miss : capped) miss = std::min(std::abs(miss), limit);
    }
    for (std::size_t i = 0; i < misses.columns(); ++i) {
        const double miss = std::abs(misses(best, i));
        if (miss <= limit) continue;
        for (std::size_t k = 0; k < misses.rows(); ++k) misses(k, i) *= limit / miss;
    }
}

/// The contest is itself a noisy measurement. The Gaussian process is the kind that is least often far from the best,
/// so it keeps a share, which shrinks as its own misses grow.
void leanOnGaussianProcess(const Contest& contest, std::vector<double>& weights) {
    constexpr double kShare = 0.2;
    const auto found = std::ranges::find(contest.candidates, "gp", &Candidate::kind);
    if (found == contest.candidates.end()) return;
    const auto k = static_cast<std::size_t>(found - contest.candidates.begin());
    const double miss = rootMeanSquare(contest.misses.row(k));
    if (miss == 0) return;
    const double share = kShare * std::pow(rootMeanSquare(contest.misses.row(leastMissing(contest.misses))) / miss, 2);
    simd::scale(1 - share, weights);
    weights[k] += share;
}

/// Members with next to no weight only make the model slower and harder to read.
void dropSmallWeights(std::vector<double>& weights) {
    const double least = std::min(kLeastWeight, std::ranges::max(weights));
    for (double& weight : weights) weight = weight >= least ? weight : 0;
    simd::scale(1 / std::accumulate(weights.begin(), weights.end(), 0.0), weights);
}

/// The plain candidate, if any, that the trials cannot tell from the blend.
std::optional<std::size_t> plainEqual(const Contest& contest, const std::vector<double>& weights) {
    constexpr double kExact = 1e-6;  // of the target's size: rounding, and no ground for choosing
    const double blend_miss = rootMeanSquare(multiply(contest.misses.transposed(), weights));
    const double margin = 0.005 + 0.5 / static_cast<double>(contest.settings);
    double to_beat = std::max(blend_miss * (1 + margin), kExact);
    std::optional<std::size_t> simplest;
    for (std::size_t k = 0; k < contest.candidates.size(); ++k) {
        const double miss = rootMeanSquare(contest.misses.row(k));
        if (!contest.candidates[k].isPlain() || miss > to_beat) continue;
        simplest = k;
        if (miss <= kExact) break;
        to_beat = miss * (1 - 1e-6);
    }
    return simplest;
}

KindFit fitAuto(const Dataset& data, const FitContext& context) {
    Contest contest = holdContest(data, context);
    softenWildRows(contest.misses);
    std::vector<double> weights = blendWeights(contest.misses, contest.groups, context.seed);
    leanOnGaussianProcess(contest, weights);
    dropSmallWeights(weights);
    if (const auto plain = plainEqual(contest, weights)) {
        std::ranges::fill(weights, 0);
        weights[*plain] = 1;
    }
    std::vector<RegressorPtr> members;
    std::vector<double> shares;
    for (std::size_t k = 0; k < weights.size(); ++k) {
        if (weights[k] == 0) continue;
        const RegressorPtr model =
            contest.models[k] ? contest.models[k] : fitCandidate(contest.candidates[k], data, context).model;
        if (!model) continue;
        members.push_back(model);
        shares.push_back(weights[k]);
    }
    if (members.empty()) return fitKind(modelKind("linear"), data, context);
    simd::scale(1 / std::accumulate(shares.begin(), shares.end(), 0.0), shares);
    return {makeBlend(std::move(members), std::move(shares))};
}

}  // namespace

ModelKind autoKind() {
    return {"auto",  "Automatic", "Tries the other kinds, plain and on a log scale, and picks or blends the best",
            {},      2'000'000,   nullptr,
            fitAuto, loadBlend};
}

}  // namespace swarf::models
