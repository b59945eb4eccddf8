#include "core/models/kinds/blend.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <memory>
#include <numeric>
#include <utility>

#include "core/base/random.h"
#include "core/base/text.h"
#include "core/models/model_json.h"
#include "core/numerics/linear_algebra.h"
#include "core/numerics/vector_kernels.h"

namespace swarf::models {
namespace {

class Blend final : public Regressor {
public:
    Blend(std::vector<RegressorPtr> members, std::vector<double> weights)
        : members_(std::move(members)), weights_(std::move(weights)) {}

    std::string_view kind() const override { return "auto"; }

    std::string label() const override {
        std::vector<std::string> parts;
        for (std::size_t k = 0; k < members_.size(); ++k) {
            parts.push_back(fmt::format("{} ({:.0f}%)", members_[k]->label(), 100 * weights_[k]));
        }
        return "Blend of " + join(parts);
    }

    bool needsPositive(std::size_t column) const override {
        return std::ranges::any_of(members_,
                                   [column](const RegressorPtr& each) { return each->needsPositive(column); });
    }

    Indices discountedRows() const override {
        Indices rows;
        for (const RegressorPtr& member : members_)
            std::ranges::copy(member->discountedRows(), std::back_inserter(rows));
        return rows;
    }

    double value(std::span<const double> point) const override {
        double sum = 0;
        for (std::size_t k = 0; k < members_.size(); ++k) sum += weights_[k] * members_[k]->value(point);
        return sum;
    }

    /// Where the members disagree, the spread grows by that much.
    std::vector<RegressorEstimate> estimate(const Matrix& points) const override {
        std::vector<std::vector<RegressorEstimate>> parts;
        for (const RegressorPtr& member : members_) parts.push_back(member->estimate(points));
        std::vector<RegressorEstimate> estimates(points.rows());
        for (std::size_t i = 0; i < points.rows(); ++i) {
            double value = 0, spread = 0, disagreement = 0, proportional = 0;
            for (std::size_t k = 0; k < members_.size(); ++k) {
                value += weights_[k] * parts[k][i].value;
                spread += weights_[k] * parts[k][i].spread;
                if (parts[k][i].proportional) proportional += weights_[k];
            }
            for (std::size_t k = 0; k < members_.size(); ++k)
                disagreement += weights_[k] * std::pow(parts[k][i].value - value, 2);
            spread = std::sqrt(spread * spread + disagreement);
            estimates[i] = {value, spread, proportional > 0.5 && value > spread};
        }
        return estimates;
    }

    std::vector<ModelParameter> parameters(std::span<const ModelVariable> /*inputs*/) const override {
        std::vector<ModelParameter> all;
        for (std::size_t k = 0; k < members_.size(); ++k)
            all.push_back({"weight of " + members_[k]->label(), weights_[k]});
        return all;
    }

    std::string formula(std::span<const ModelVariable> inputs) const override {
        std::vector<std::string> parts;
        for (std::size_t k = 0; k < members_.size(); ++k) {
            const std::string part = members_[k]->formula(inputs);
            if (part.empty()) return {};
            parts.push_back(fmt::format("{:.7g} * ({})", weights_[k], part));
        }
        return join(parts, " + ");
    }

    Json state() const override {
        Json members = Json::array();
        for (const RegressorPtr& member : members_) members.push_back(toJson(*member));
        return {{"weights", weights_}, {"members", members}};
    }

private:
    std::vector<RegressorPtr> members_;
    std::vector<double> weights_;
};

}  // namespace

std::vector<double> blendWeights(const Matrix& misses, const Indices& groups, std::uint64_t seed) {
    // The fewer the groups, the more the draws differ, and the more are needed for the seed not to matter.
    const std::size_t draws = std::clamp<std::size_t>(2000 / idCount(groups), 24, 200);
    const std::size_t models = misses.rows();
    // Each model is brought to unit size first, since their misses may differ by many powers of ten.
    Matrix by_trial = misses;
    std::vector<double> sizes(models), weights(models), group_weights(idCount(groups));
    for (std::size_t k = 0; k < models; ++k) {
        sizes[k] = 1 / std::max(std::sqrt(simd::dot(misses.row(k), misses.row(k))), 1e-150);
        simd::scale(sizes[k], by_trial.row(k));
    }
    by_trial = by_trial.transposed();
    Random random(seed, 2);
    for (std::size_t draw = 0; draw < draws; ++draw) {
        for (double& weight : group_weights) weight = std::sqrt(-std::log(1 - random.uniform()));  // Rubin's bootstrap
        Matrix weighted = by_trial;
        for (std::size_t i = 0; i < groups.size(); ++i) simd::scale(group_weights[groups[i]], weighted.row(i));
        Matrix gram = gramMatrix(weighted);
        // Without this, two models that missed in opposite ways by chance would seem to cancel.
        for (std::size_t k = 0; k < models; ++k)
            gram(k, k) += 1e-9 + gram(k, k) * 0.5 / static_cast<double>(group_weights.size());
        // The least wᵀGw with w ≥ 0 and Σw = 1 is a multiple of the least ½·xᵀGx − Σx with x ≥ 0.
        std::vector<double> drawn = solveNonNegative(gram, sizes);
        simd::multiplyEach(drawn, sizes, drawn);
        simd::addScaled(1 / std::accumulate(drawn.begin(), drawn.end(), 0.0), drawn, weights);
    }
    // With few groups, a poor model's misses can offset a good one's by chance, so it is held back by how poor it is.
    const double power = 6 / static_cast<double>(group_weights.size()), best = std::ranges::max(sizes);
    for (std::size_t k = 0; k < models; ++k) weights[k] *= std::pow(sizes[k] / best, power);
    simd::scale(1 / std::accumulate(weights.begin(), weights.end(), 0.0), weights);
    return weights;
}

RegressorPtr makeBlend(std::vector<RegressorPtr> members, std::vector<double> weights) {
    if (members.size() == 1) return members[0];
    Indices order = firstIndices(members.size());
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t k) { return weights[k]; });
    return std::make_shared<Blend>(picked(members, order), picked(weights, order));
}

RegressorPtr loadBlend(const JsonView& state, std::size_t width) {
    std::vector<RegressorPtr> members;
    for (const JsonView& item : state["members"].items()) members.push_back(regressorFromJson(item, width));
    if (members.empty()) state["members"].fail("must not be empty");
    std::vector<double> weights = positivesFromJson(state["weights"], members.size());
    return std::make_shared<Blend>(std::move(members), std::move(weights));
}

}  // namespace swarf::models
