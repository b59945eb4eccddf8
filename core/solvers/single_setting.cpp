#include "core/solvers/single_setting.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "core/base/parallel.h"
#include "core/solvers/setting_search.h"

namespace swarf::solvers {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// How a setting would do, judged from the depth that a drill lasts at it.
struct SettingEstimate {
    Cut cut;
    double changes = kNever;
    double life_mm = -kNever;  // below 0, how far the setting is from making even one hole

    bool beats(const SettingEstimate& other) const {
        return changes == other.changes ? life_mm > other.life_mm : changes < other.changes;
    }
};

/// The time is a saw-tooth in feed, with a tooth for each number of drill changes, so feeds are searched by branch
/// and bound. At each feed the speed is the one at which a drill lasts longest.
class SingleSettingSearch {
public:
    explicit SingleSettingSearch(const Problem& problem) : problem_(problem) {
        const auto [shallowest, deepest] = std::ranges::minmax(problem.depths_mm);
        parts_per_hole_ = shallowest == deepest ? 1 : 16;
        unit_mm_ = shallowest / parts_per_hole_;
        safest_ = safestCut(problem, Wear{}, deepest).cut;
        speeds_ = problem.space.rpmLevels(24, problem.space.rpm());
        speeds_.push_back(safest_.rpm);
        for (std::size_t hole = 0; hole < problem.size(); ++hole) {
            if (const std::optional<Cut>& pinned = problem.pins[hole].cut) {
                pinned_s_ += problem.feedingS(hole, *pinned);
            } else {
                free_fed_mm_ += problem.fedMm(hole);
            }
            if (problem.pins[hole].new_drill) forced_changes_.push_back(hole);
        }
        forced_changes_.push_back(problem.size());
    }

    /// The best first.
    std::vector<SettingEstimate> run() {
        for (std::vector<double> feeds = firstFeeds(); !feeds.empty(); feeds = feedsWorthTrying()) {
            const std::size_t known = estimates_.size();
            estimates_.resize(known + feeds.size());
            parallelFor(feeds.size(), [&](std::size_t i) { estimates_[known + i] = bestAtFeed(feeds[i]); });
            std::ranges::sort(estimates_, {}, [](const SettingEstimate& each) { return each.cut.feed_mm_min; });
        }
        std::erase_if(estimates_, [](const SettingEstimate& each) { return each.changes == kNever; });
        std::ranges::stable_sort(estimates_, {}, [&](const SettingEstimate& each) { return objectiveS(each); });
        return estimates_;
    }

    /// Never above the true one: it leaves out the dwells around pins, and times one change as if it came first.
    double objectiveS(const SettingEstimate& estimate) const {
        if (estimate.changes == kNever) return kNever;
        const bool may_change_first = estimate.changes > 0 && (problem_.partWorn() || problem_.pins[0].new_drill);
        return cuttingS(free_fed_mm_, estimate.cut) + pinned_s_ + estimate.changes * problem_.change_objective_s +
               problem_.fixed_idle_s - (may_change_first ? problem_.idle.new_drill_s : 0);
    }

private:
    std::vector<double> firstFeeds() const {
        constexpr int kLevels = 24;
        const SettingSpace& space = problem_.space;
        std::set<double> feeds{safest_.feed_mm_min};
        for (int i = 0; i <= kLevels; ++i)
            feeds.insert(space.roundedDown(logarithmicScale(space.jobFeeds(), 1.0 * i / kLevels)));
        for (const double rpm : speeds_) feeds.insert(space.feedsAt(rpm).greatest);
        return {feeds.begin(), feeds.end()};
    }

    /// The middle of each gap between feeds that could hide a better one.
    std::vector<double> feedsWorthTrying() const {
        double best = kNever;
        for (const SettingEstimate& estimate : estimates_) best = std::min(best, objectiveS(estimate));
        std::vector<double> feeds;
        for (std::size_t i = 1; i < estimates_.size(); ++i) {
            const SettingEstimate &slow = estimates_[i - 1], &fast = estimates_[i];
            const double middle = problem_.space.roundedDown((slow.cut.feed_mm_min + fast.cut.feed_mm_min) / 2);
            const double hope = objectiveS({fast.cut, std::min(slow.changes, fast.changes)});
            // With thousands of teeth, looking into each would gain nothing that matters.
            const double tolerance = estimates_.size() < 200 ? 1e-5 : 1e-3;
            if (middle > slow.cut.feed_mm_min && hope < best * (1 - tolerance)) feeds.push_back(middle);
        }
        return feeds;
    }

    SettingEstimate bestAtFeed(double feed) const {
        const SettingSpace& space = problem_.space;
        SettingEstimate best{{0, feed}};
        const auto consider = [&](double rpm) {
            if (rpm == best.cut.rpm) return;
            if (const SettingEstimate tried = estimate({rpm, feed}); tried.beats(best)) best = tried;
        };
        for (const double rpm : speeds_) consider(rpm);
        if (space.geared()) return best;
        for (double step = best.cut.rpm * (logarithmicScale(space.rpm(), 1.0 / 40) / space.rpm().least - 1);
             step > 0.5;) {
            const double centre = best.cut.rpm;
            consider(space.nearestRpm(centre - step));
            if (best.cut.rpm == centre) consider(space.nearestRpm(centre + step));
            if (best.cut.rpm == centre) step /= 2;
        }
        return best;
    }

    SettingEstimate estimate(Cut cut) const {
        const double allowed_feed = problem_.space.nearest(cut).feed_mm_min;
        if (allowed_feed != cut.feed_mm_min)
            return {cut, kNever, -1e6 * (1 + std::abs(allowed_feed - cut.feed_mm_min))};
        const Life fresh = lifeFrom(Wear{}, cut);
        const Life first = problem_.partWorn() ? lifeFrom(problem_.initial_wear, cut) : fresh;
        SettingEstimate found{cut, 0, fresh.depth_mm + fresh.spare};
        std::size_t done = std::min(reach(0, first), forced_changes_.front());
        for (; done < problem_.size(); ++found.changes) {
            const std::size_t next = std::min(reach(done, fresh), *std::ranges::upper_bound(forced_changes_, done));
            if (next == done) return {cut, kNever, found.life_mm};
            done = next;
        }
        return found;
    }

    struct Life {
        double depth_mm = 0;
        double spare = 0;  // ranks equal lives
    };

    /// How many holes are done when a drill that starts after `done` of them is spent.
    std::size_t reach(std::size_t done, const Life& life) const {
        const auto from = problem_.depth_before_mm.begin() + static_cast<std::ptrdiff_t>(done);
        const double end_mm = *from + life.depth_mm + 1e-3 * unit_mm_;
        if (parts_per_hole_ == 1) return done + static_cast<std::size_t>(std::lround(life.depth_mm / unit_mm_));
        return done + (std::upper_bound(from, problem_.depth_before_mm.end(), end_mm) - from) - 1;
    }

    /// Strides grow until a limit is passed, and then halve.
    Life lifeFrom(Wear wear, Cut cut) const {
        const double all_units = std::ceil(problem_.totalDepthMm() / unit_mm_ - 1e-6);
        double units = 0, failing_units = kNever, usage = 0, failing_usage = 0;
        for (double stride = parts_per_hole_; stride >= 1;) {
            const Drilled drilled = problem_.drill(wear, cut, stride * unit_mm_);
            if (drilled.usage.allowed()) {
                units += stride;
                wear = drilled.wear;
                usage = drilled.usage.worst();
            } else if (units == 0) {
                return {0, -std::log(drilled.usage.worst())};
            } else {
                failing_units = units + stride;
                failing_usage = drilled.usage.worst();
            }
            stride = failing_units == kNever ? std::min(std::ceil(units / 2), all_units - units)
                                             : std::floor((failing_units - units) / 2);
        }
        return {units * unit_mm_, unit_mm_ * (1 - usage) / (failing_units == kNever ? 1e-3 : failing_usage - usage)};
    }

    const Problem& problem_;
    double parts_per_hole_ = 1, unit_mm_ = 0;  // lives are whole numbers of units
    double free_fed_mm_ = 0, pinned_s_ = 0;
    std::vector<std::size_t> forced_changes_;  // the holes that must start a drill, and then the end of the job
    Cut safest_;
    std::vector<double> speeds_;
    std::vector<SettingEstimate> estimates_;
};

}  // namespace

DrilledStep drillOrChange(const Problem& problem, const Wear& wear, Cut cut, std::size_t hole) {
    const HolePin& pin = problem.pins[hole];
    cut = pin.cut.value_or(cut);
    if (!pin.new_drill) {
        const Drilled drilled = problem.drill(wear, cut, problem.depths_mm[hole]);
        if (drilled.usage.allowed()) return {{cut, false}, drilled};
    }
    return {{cut, true}, problem.drill(Wear{}, cut, problem.depths_mm[hole])};
}

std::optional<Steps> stepsAtOneSetting(const Problem& problem, Cut cut) {
    Steps steps;
    Wear wear = problem.initial_wear;
    for (std::size_t hole = 0; hole < problem.size(); ++hole) {
        const DrilledStep next = drillOrChange(problem, wear, cut, hole);
        if (!next.drilled.usage.allowed()) return std::nullopt;
        wear = next.drilled.wear;
        steps.push_back(next.step);
    }
    return steps;
}

std::optional<SingleSetting> bestSingleSetting(const Problem& problem) {
    // An estimate strides over holes, and can miss one that fails, so each is tried hole by hole.
    constexpr double kMostHolesTried = 2e6;
    SingleSettingSearch search(problem);
    std::optional<SingleSetting> best;
    double best_s = kNever, holes_tried = 0;
    for (const SettingEstimate& estimate : search.run()) {
        holes_tried += static_cast<double>(problem.size());
        if (search.objectiveS(estimate) >= best_s * (1 - 1e-9) || (best && holes_tried > kMostHolesTried)) break;
        const std::optional<Steps> steps = stepsAtOneSetting(problem, estimate.cut);
        if (!steps || problem.objectiveS(*steps) >= best_s) continue;
        best = {estimate.cut, problem.times(*steps)};
        best_s = problem.objectiveS(best->times);
    }
    return best;
}

}  // namespace swarf::solvers
