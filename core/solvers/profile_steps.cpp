#include "core/solvers/profile_steps.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/parallel.h"
#include "core/solvers/setting_search.h"

namespace swarf::solvers {
namespace {

/// The holes of one drill.
struct DrillLife {
    std::size_t first = 0, end = 0;
    bool part_worn = false;
};

struct LifeRun {
    std::vector<Cut> cuts;
    double seconds = 0;
    double excess = 0;  // over the limits, summed over the holes

    bool beats(const LifeRun& other) const {
        return excess == other.excess ? seconds < other.seconds : excess < other.excess;
    }
};

/// Factors on a profile's speeds and feeds.
struct Pace {
    double rpm = 1, feed = 1;
};

class ProfileLayout {
public:
    ProfileLayout(const Problem& problem, const LifeProfile& profile, DrillShares shares)
        : problem_(problem), profile_(profile), shares_(shares) {}

    std::optional<Steps> run() const {
        const std::vector<DrillLife> lives = shareOut();
        // Most jobs have only a few different lives, and each is worked out once.
        std::map<std::vector<double>, std::size_t> known;
        std::vector<std::size_t> kind_of_life;
        std::vector<DrillLife> kinds;
        for (const DrillLife& life : lives) {
            const auto [found, added] = known.emplace(signature(life), kinds.size());
            if (added) kinds.push_back(life);
            kind_of_life.push_back(found->second);
        }
        std::vector<std::optional<Steps>> steps_of_kind(kinds.size());
        parallelFor(kinds.size(), [&](std::size_t i) { steps_of_kind[i] = stepsOf(kinds[i]); });

        Steps steps;
        for (const std::size_t kind : kind_of_life) {
            const std::optional<Steps>& more = steps_of_kind[kind];
            if (!more) return std::nullopt;
            steps.insert(steps.end(), more->begin(), more->end());
        }
        if (!problem_.partWorn()) steps.front().new_drill = problem_.pins.front().new_drill;
        return steps;
    }

    std::size_t plannedChanges() const {
        const auto fresh = std::ranges::count(shareOut(), false, &DrillLife::part_worn);
        return problem_.partWorn() || problem_.pins.front().new_drill ? fresh : fresh - 1;
    }

private:
    /// The hole, from `least` to `greatest`, that starts nearest to this depth into the job.
    std::size_t holeNear(double depth_mm, std::size_t least, std::size_t greatest) const {
        const std::vector<double>& before = problem_.depth_before_mm;
        std::size_t hole = std::lower_bound(before.begin(), before.end() - 1, depth_mm) - before.begin();
        if (hole > 0 && depth_mm - before[hole - 1] < before[hole] - depth_mm) --hole;
        return std::clamp(hole, least, greatest);
    }

    std::size_t nextForcedChange(std::size_t from) const {
        while (from < problem_.size() && !problem_.pins[from].new_drill) ++from;
        return from;
    }

    std::vector<DrillLife> shareOut() const {
        const std::vector<double>& before = problem_.depth_before_mm;
        std::vector<DrillLife> lives;
        std::size_t first = problem_.partWorn() ? holeNear(shares_.part_worn_mm, 0, nextForcedChange(0)) : 0;
        if (first > 0) lives.push_back({0, first, true});
        while (first < problem_.size()) {
            const std::size_t end = nextForcedChange(first + 1);
            const double start_mm = before[first], depth_mm = before[end] - start_mm;
            const double drills = std::max(1.0, std::ceil(depth_mm / shares_.new_drill_mm - 0.3));
            for (std::size_t drill = 1; first < end; ++drill) {
                lives.push_back({first, holeNear(start_mm + depth_mm * drill / drills, first + 1, end)});
                first = lives.back().end;
            }
        }
        return lives;
    }

    std::vector<double> signature(const DrillLife& life) const {
        std::vector<double> values{life.part_worn ? 1.0 : 0.0};
        for (std::size_t hole = life.first; hole < life.end; ++hole) {
            values.push_back(problem_.depths_mm[hole]);
            if (const auto& cut = problem_.pins[hole].cut) values.insert(values.end(), {-cut->rpm, -cut->feed_mm_min});
        }
        return values;
    }

    /// The steps of a new drill start with a change.
    std::optional<Steps> stepsOf(const DrillLife& life) const {
        LifeRun run = trimPace(life);
        if (run.excess > 0 && life.end - life.first > 1) {
            const std::size_t middle = (life.first + life.end) / 2;
            std::optional<Steps> steps = stepsOf({life.first, middle, life.part_worn});
            const std::optional<Steps> rest = steps ? stepsOf({middle, life.end}) : std::nullopt;
            if (!steps || !rest) return std::nullopt;
            steps->insert(steps->end(), rest->begin(), rest->end());
            return steps;
        }
        if (run.excess > 0) {
            if (life.part_worn) return stepsOf({life.first, life.end});
            if (problem_.pins[life.first].cut) return std::nullopt;
            const Drilled safest = safestCut(problem_, Wear{}, problem_.depths_mm[life.first]);
            if (!safest.usage.allowed()) return std::nullopt;
            run.cuts = {safest.cut};
        }
        Steps steps;
        for (const Cut& cut : run.cuts) steps.push_back({cut, steps.empty() && !life.part_worn});
        return steps;
    }

    /// A pattern search, first on speed at the same feed per revolution, and then on feed alone.
    LifeRun trimPace(const DrillLife& life) const {
        constexpr int kMostRounds = 16;
        Pace pace;
        LifeRun best = drillLife(life, pace);
        for (const double on_speed : {1.0, 0.0}) {
            double step = 0.016;
            for (int round = 0; round < kMostRounds && step > 3e-4 && step < 2; ++round) {
                bool moved = false;
                for (const double factor : {1 + step, 1 / (1 + step)}) {
                    const Pace next{pace.rpm * std::pow(factor, on_speed), pace.feed * factor};
                    LifeRun tried = drillLife(life, next);
                    moved = tried.beats(best);
                    if (!moved) continue;
                    best = std::move(tried);
                    pace = next;
                    break;
                }
                if (best.excess > 0) {
                    step *= 1.5;
                } else if (!moved) {
                    step /= 3;
                }
            }
            if (best.excess == 0 && pace.rpm != 1) break;
        }
        return best;
    }

    /// Holes that share a setting, but for those that are pinned.
    Drilled drillStretch(std::size_t first, std::size_t end, const Wear& wear, Cut cut) const {
        Drilled all{cut, wear};
        for (std::size_t hole = first; hole < end; ++hole) {
            const Drilled one =
                problem_.drill(all.wear, problem_.pins[hole].cut.value_or(cut), problem_.depths_mm[hole]);
            all.wear = one.wear;
            // No change of this stretch's feed can repair a pinned hole.
            all.usage.include(problem_.pins[hole].cut ? Usage{0, one.usage.worst()} : one.usage);
        }
        return all;
    }

    LifeRun drillLife(const DrillLife& life, Pace pace) const {
        LifeRun run;
        Wear wear = life.part_worn ? problem_.initial_wear : Wear{};
        for (const auto& stretch :
             profile_.stretches(life.end - life.first, life.part_worn ? shares_.partWornAge() : 0)) {
            const std::size_t first = life.first + stretch.first, end = life.first + stretch.end;
            const Cut asked = profile_.cutAt(problem_.space, stretch.age);
            // A feed that is asked to be the greatest stays so when only the speed moves.
            const bool flat_out = asked.feed_mm_min == problem_.space.feedsAt(asked.rpm).greatest;
            const double feed = asked.feed_mm_min * (flat_out ? pace.feed / std::min(pace.rpm, 1.0) : pace.feed);
            const Drilled drilled =
                lowerFeedToLimit(problem_.space, problem_.space.nearest({asked.rpm * pace.rpm, feed}),
                                 [&](Cut cut) { return drillStretch(first, end, wear, cut); });
            wear = drilled.wear;
            if (!drilled.usage.allowed()) run.excess += std::log1p(drilled.usage.worst() - 1);
            for (std::size_t hole = first; hole < end; ++hole) {
                const Cut cut = problem_.pins[hole].cut.value_or(drilled.cut);
                if (!run.cuts.empty() && cut.rpm != run.cuts.back().rpm) run.seconds += problem_.idle.new_speed_s;
                run.cuts.push_back(cut);
                run.seconds += problem_.feedingS(hole, cut);
            }
        }
        return run;
    }

    const Problem& problem_;
    const LifeProfile& profile_;
    DrillShares shares_;
};

}  // namespace

std::optional<Steps> stepsFromProfile(const Problem& problem, const LifeProfile& profile, DrillShares shares) {
    // Where shares had to be split, a few more drills with smaller shares may do better.
    constexpr int kMostTries = 3;
    std::optional<Steps> best;
    for (int tries = 0; tries < kMostTries; ++tries) {
        const ProfileLayout layout(problem, profile, shares);
        const std::optional<Steps> steps = layout.run();
        if (!steps) break;
        if (!best || problem.objectiveS(*steps) < problem.objectiveS(*best)) best = steps;
        if (problem.times(*steps).changes == layout.plannedChanges()) break;
        const double drills = problem.totalDepthMm() / shares.new_drill_mm;
        const double shrink = std::min(0.95, drills / (drills + 1));
        shares = {shares.part_worn_mm * shrink, shares.new_drill_mm * shrink};
    }
    return best;
}

}  // namespace swarf::solvers
