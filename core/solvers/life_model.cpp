#include "core/solvers/life_model.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/solvers/setting_search.h"

namespace swarf::solvers {
namespace {

/// The places in a position. Speed and feed then alternate, knot by knot.
enum Coordinate : std::size_t { LnDrills, PartWornShare, LnSkew, FirstKnot };

constexpr std::size_t kStrides = 12;
/// Past 1 a knot asks for the greatest feed, so that riding on the limits is a wide target for the swarm.
constexpr double kGreatestFeedShare = 1.25;
/// Knots may lie outside the range of speeds, so that a profile can meet a bound between two of them.
constexpr double kSpeedOverhang = 0.1;
constexpr double kHopelessUsage = 1.15;

/// At the rate that it starts with.
Wear roughAdvance(const Process& process, Wear wear, Cut cut, double depth_mm) {
    constexpr double kProbeShare = 1e-3;
    const Wear probed = process.advance(wear, cut, kProbeShare * depth_mm);
    for (std::size_t type = 0; type < process.wearCount(); ++type) {
        wear[type] = std::min(wear[type] + (probed[type] - wear[type]) / kProbeShare, kRuinedWearMm);
    }
    return wear;
}

}  // namespace

struct LifeModel::Tally {
    Wear wear{};
    double cutting_s = 0, load_excess = 0, wear_excess = 0;
    double last_rpm = 0, speed_changes = 0;

    /// `most_speeds` is how many different ones the holes of this depth can have.
    void add(const Drilled& drilled, double depth_mm, double most_speeds = 1) {
        wear = drilled.wear;
        cutting_s += cuttingS(depth_mm, drilled.cut);
        if (last_rpm > 0) speed_changes += std::min(most_speeds, std::abs(drilled.cut.rpm - last_rpm));
        last_rpm = drilled.cut.rpm;
        load_excess += std::log(std::max(drilled.usage.load, 1.0));
        wear_excess += std::log(std::max(drilled.usage.wear, 1.0));
    }
};

LifeModel::LifeModel(const Problem& problem, std::optional<std::size_t> settings_per_drill)
    : problem_(problem),
      settings_(settings_per_drill),
      knots_(std::min(LifeProfile::kMostKnots, settings_per_drill.value_or(problem.size()))),
      hole_mm_(problem.totalDepthMm() / static_cast<double>(problem.size())),
      fed_per_depth_(1 + std::reduce(problem.idle.air_feed_mm.begin(), problem.idle.air_feed_mm.end()) /
                             problem.totalDepthMm()) {}

std::size_t LifeModel::mostChanges() const { return problem_.partWorn() ? problem_.size() : problem_.size() - 1; }

SwarmProblem LifeModel::swarmProblem(std::size_t least_changes, std::size_t most_changes) const {
    const double skew = settings_ ? 1 : 0;
    SwarmProblem swarm{{std::log(least_changes + 0.51), 0, -skew},
                       {std::log(most_changes + 1.49), problem_.partWorn() ? 1.3 : 0, skew},
                       [this](std::span<const double> position) { return score(position); }};
    for (std::size_t knot = 0; knot < knots_; ++knot) {
        swarm.lower.insert(swarm.lower.end(), {-kSpeedOverhang, 0});
        swarm.upper.insert(swarm.upper.end(), {1 + kSpeedOverhang, kGreatestFeedShare});
    }
    return swarm;
}

std::vector<double> LifeModel::ramp(std::size_t changes, double first_speed, double last_speed, double feed) const {
    std::vector<double> position{std::log(changes + 1.0), 0.5, 0};
    for (std::size_t knot = 0; knot < knots_; ++knot) {
        const double age = knots_ == 1 ? 0 : knot / (knots_ - 1.0);
        position.insert(position.end(), {std::lerp(first_speed, last_speed, age), feed});
    }
    return position;
}

void LifeModel::scatter(std::vector<double>& position, double spread, Random& random) const {
    position[PartWornShare] += 3 * spread * random.normal();
    position[LnSkew] += 3 * spread * random.normal();
    const std::array together{spread * random.normal(), spread * random.normal()};
    for (std::size_t i = 0; i < 2 * knots_; ++i)
        position[FirstKnot + i] += together[i % 2] + spread * random.normal() / 2;
}

std::size_t LifeModel::changes(std::span<const double> position) const {
    const auto asked = static_cast<std::size_t>(std::lround(std::exp(position[LnDrills]))) - 1;
    if (asked == 0) return 0;
    // No more drills than it takes with lives as long as the longest.
    const std::size_t holes = problem_.size() - partWornHoles(position);
    const std::size_t drills = problem_.partWorn() ? asked : asked + 1;
    const std::size_t longest = (holes + drills - 1) / drills;
    return asked - drills + (holes + longest - 1) / longest;
}

std::size_t LifeModel::partWornHoles(std::span<const double> position) const {
    if (!problem_.partWorn()) return 0;
    const double new_drills = std::round(std::exp(position[LnDrills])) - 1, share = position[PartWornShare];
    if (new_drills == 0) return problem_.size();
    return std::min<std::size_t>(std::lround(problem_.size() * share / (share + new_drills)), problem_.size() - 1);
}

LifeProfile LifeModel::profile(std::span<const double> position) const {
    LifeProfile profile{.knots = knots_, .settings = settings_, .skew = std::exp(position[LnSkew])};
    for (std::size_t knot = 0; knot < knots_; ++knot) {
        profile.speed[knot] = position[FirstKnot + 2 * knot];
        profile.feed[knot] = position[FirstKnot + 2 * knot + 1];
    }
    return profile;
}

DrillShares LifeModel::shares(std::span<const double> position) const {
    const std::size_t part_worn = partWornHoles(position);
    const std::size_t new_drills = changes(position) + (problem_.partWorn() ? 0 : 1);
    const double part_worn_mm = static_cast<double>(part_worn) * hole_mm_;
    if (new_drills == 0) return {part_worn_mm, part_worn_mm};
    return {part_worn_mm,
            static_cast<double>(problem_.size() - part_worn) * hole_mm_ / static_cast<double>(new_drills)};
}

SwarmScore LifeModel::score(std::span<const double> position) const {
    const LifeProfile life = profile(position);
    const DrillShares share = shares(position);
    const std::size_t part_worn = partWornHoles(position);
    Tally first{.wear = problem_.initial_wear}, fresh;
    if (part_worn > 0) addLife(first, life, part_worn, share.partWornAge());
    const auto seconds = [&](const Tally& tally) {
        return tally.cutting_s * fed_per_depth_ + tally.speed_changes * problem_.idle.new_speed_s;
    };
    double lives = 0;
    if (part_worn < problem_.size()) {
        const auto holes = static_cast<std::size_t>(std::ceil(share.new_drill_mm / hole_mm_ - 1e-6));
        addLife(fresh, life, holes, 0);
        lives = static_cast<double>(problem_.size() - part_worn) / static_cast<double>(holes);
    }
    return {seconds(first) + seconds(fresh) * lives +
                static_cast<double>(changes(position)) * problem_.change_objective_s + problem_.fixed_idle_s,
            {first.load_excess + fresh.load_excess, first.wear_excess + fresh.wear_excess}};
}

void LifeModel::addLife(Tally& tally, const LifeProfile& profile, std::size_t holes, double first_age) const {
    const SettingSpace& space = problem_.space;
    if (std::min(holes, settings_.value_or(holes)) <= kStrides) {
        for (const LifeProfile::Stretch& stretch : profile.stretches(holes, first_age)) {
            // Only the first and the last hole of a stretch are checked.
            const std::array depths{hole_mm_, static_cast<double>(stretch.end - stretch.first - 1) * hole_mm_};
            const std::span checked(depths.data(), depths[1] > 0 ? 2 : 1);
            tally.add(drillWithinLoad(problem_, tally.wear, profile.cutAt(space, stretch.age), checked),
                      depths[0] + depths[1]);
        }
        return;
    }
    // The first and last holes are drilled as they are. Each stride between them runs at the feed of its middle hole.
    Drilled last = drillWithinLoad(problem_, tally.wear, profile.cutAt(space, first_age), hole_mm_);
    tally.add(last, hole_mm_);
    const double stride_holes = (holes - 2.0) / (kStrides - 2), stride_mm = stride_holes * hole_mm_;
    for (std::size_t stride = 0; stride < kStrides - 2; ++stride) {
        const double age = std::lerp(first_age, 1.0, (0.5 + (stride + 0.5) * stride_holes) / (holes - 1.0));
        const Wear middle = roughAdvance(problem_.process, tally.wear, last.cut, (stride_mm + hole_mm_) / 2);
        last = lowerFeedToLimit(space, profile.cutAt(space, age), [&](Cut cut) {
            return Drilled{cut, middle, problem_.constraints.roughUsage(middle, cut)};
        });
        last.wear = problem_.process.advance(tally.wear, last.cut, stride_mm);
        tally.add(last, stride_mm, space.geared() ? 1 : stride_holes);
        if (last.usage.wear > kHopelessUsage) {
            // Wear that runs away is slow to integrate, so the rest of the life is scored by how much is left.
            const double strides_left = kStrides - 3.0 - stride;
            tally.cutting_s += cuttingS(strides_left * stride_mm + hole_mm_, last.cut);
            tally.wear_excess += (strides_left + 1) * std::log(2 * kHopelessUsage);
            return;
        }
    }
    tally.add(drillWithinLoad(problem_, tally.wear, profile.cutAt(space, 1), hole_mm_), hole_mm_);
}

}  // namespace swarf::solvers
