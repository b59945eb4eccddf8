#include "core/solvers/setting_search.h"

#include <limits>

namespace swarf::solvers {

Cut lowestScoringCut(const SettingSpace& space, const std::function<double(Cut)>& score) {
    // A fine first grid, since this search must not miss a narrow window. It ends below the rounding of any setting.
    constexpr int kLevels = 32, kReach = 4, kMostZooms = 40;
    constexpr double kLeastStep = 2e-5;
    Cut best;
    double lowest = std::numeric_limits<double>::infinity();
    const auto consider = [&](Cut cut) {
        const double value = score(cut);
        if (value >= lowest) return;
        lowest = value;
        best = cut;
    };
    for (const Cut& cut : space.grid(kLevels, kLevels)) consider(cut);

    double step = 1.0 / kLevels / kReach;
    for (int zooms = 0; zooms < kMostZooms && step > kLeastStep; ++zooms) {
        const Cut centre = best;
        const double rpm_share = logarithmicShare(space.rpm(), centre.rpm);
        const double feed_share = logarithmicShare(space.feedsAt(centre.rpm), centre.feed_mm_min);
        for (int i = -kReach; i <= kReach; ++i) {
            for (int j = -kReach; j <= kReach; ++j) consider(space.at(rpm_share + i * step, feed_share + j * step));
        }
        if (best == centre) step /= 3;
    }
    return best;
}

Drilled safestCut(const Problem& problem, const Wear& wear, double length_mm) {
    const auto usage = [&](Cut cut) { return problem.drill(wear, cut, length_mm).usage.worst(); };
    return problem.drill(wear, lowestScoringCut(problem.space, usage), length_mm);
}

}  // namespace swarf::solvers
