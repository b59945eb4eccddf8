#include "core/solvers/wear_path.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace swarf::solvers {
namespace {

/// The wear after each segment of the tool that goes longest, passing over a part-worn one if there is another.
std::vector<Wear> longestLife(const Problem& problem, const Steps& steps) {
    std::vector<Wear> longest, life;
    double longest_mm = -1, life_mm = 0;
    bool began_new = !problem.partWorn();
    Wear wear = problem.initial_wear;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (steps[i].new_tool) wear = {};
        began_new = began_new || steps[i].new_tool;
        wear = problem.process.advance(wear, steps[i].cut, problem.lengthMm(i));
        life.push_back(wear);
        if (began_new) life_mm += problem.lengthMm(i);
        if (i + 1 < steps.size() && !steps[i + 1].new_tool) continue;
        if (life_mm > longest_mm) longest = life;
        longest_mm = std::max(longest_mm, life_mm);
        life.clear();
        life_mm = 0;
    }
    return longest;
}

}  // namespace

WearPath::WearPath() : weights_{1}, points_{Wear{}, Wear{1}}, positions_{0, 1} {}

WearPath::WearPath(const Problem& problem, const Steps& steps, const Wear& importance) : points_(1), positions_{0} {
    constexpr double kEndPosition = 0.1;  // of the size of a wear in mm, which is what the grid search starts from
    const std::vector<Wear> life = longestLife(problem, steps);
    const double total_importance = std::accumulate(importance.begin(), importance.end(), 0.0);
    for (std::size_t type = 0; type < kMaxWearTypes; ++type) {
        if (life.back()[type] > 0)
            weights_[type] = kEndPosition * importance[type] / total_importance / life.back()[type];
    }
    for (const Wear& wear : life) {
        if (position(wear) < positions_.back() + kEndPosition / 100) continue;
        points_.push_back(wear);
        positions_.push_back(position(wear));
    }
    if (points_.size() == 1) *this = WearPath();
}

double WearPath::position(const Wear& wear) const {
    return std::inner_product(wear.begin(), wear.end(), weights_.begin(), 0.0);
}

Wear WearPath::wearAt(double position) const {
    const std::size_t next =
        std::lower_bound(positions_.begin() + 1, positions_.end() - 1, position) - positions_.begin();
    const double share = (position - positions_[next - 1]) / (positions_[next] - positions_[next - 1]);
    Wear wear{};
    for (std::size_t type = 0; type < kMaxWearTypes; ++type) {
        wear[type] = std::lerp(points_[next - 1][type], points_[next][type], share);
    }
    return wear;
}

}  // namespace swarf::solvers
