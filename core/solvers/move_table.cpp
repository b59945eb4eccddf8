#include "core/solvers/move_table.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/base/parallel.h"
#include "core/solvers/setting_search.h"

namespace swarf::solvers {
namespace {

// The process is asked at a few stations along the grid, and the nodes between two stations are interpolated. For
// that, the n-th probe of each station is the same kind of setting: one of a fixed mesh, or the edge of the limits.
constexpr std::size_t kStations = 49;
constexpr double kStationCrowding = 1.5;  // closer together near a new drill, where run-in is quick
constexpr std::size_t kSpeedLevels = 36;
constexpr std::size_t kMeshSize = 1000;
constexpr std::size_t kWearBins = 48;

struct Probe {
    double rpm, seconds_per_mm, nodes_per_mm;
    Usage usage;
};

class Station {
public:
    Station(const Problem& problem, const WearGrid& grid, double place, double depth_mm)
        : problem_(problem),
          grid_(grid),
          position_(place * grid.spacing),
          wear_(grid.path.wearAt(position_)),
          depth_mm_(depth_mm) {}

    Probe probe(Cut cut) const { return probeOf(drill(cut)); }

    std::vector<Probe> probeAll() const {
        const std::vector<double> speeds = problem_.space.rpmLevels(kSpeedLevels, grid_.useful_rpm);
        const std::size_t feed_count = std::clamp<std::size_t>(kMeshSize / speeds.size(), 16, 96);
        std::vector<Probe> probes;
        for (const double rpm : speeds) {
            const SettingRange feeds = problem_.space.feedsAt(rpm);
            Cut above_edge{rpm, feeds.greatest};
            bool last_allowed = false;
            for (std::size_t i = 0; i < feed_count; ++i) {
                const Cut cut{rpm, problem_.space.roundedDown(logarithmicScale(feeds, i / (feed_count - 1.0)))};
                probes.push_back(probe(cut));
                const bool allowed = probes.back().usage.load <= 1;
                if (allowed || last_allowed) above_edge = cut;
                last_allowed = allowed;
            }
            probes.push_back(
                probeOf(lowerFeedToLimit(problem_.space, above_edge, [&](Cut cut) { return drill(cut); })));
        }
        probes.push_back(probe(slowestAtFullFeed(speeds)));
        return probes;
    }

private:
    Drilled drill(Cut cut) const {
        const Wear after = problem_.process.advance(wear_, cut, depth_mm_);
        return {cut, after, problem_.constraints.roughUsage(after, cut)};
    }

    Probe probeOf(const Drilled& drilled) const {
        const double growth = std::max(grid_.path.position(drilled.wear) - position_, 0.0);
        return {drilled.cut.rpm, cuttingS(1, drilled.cut), growth / grid_.spacing / depth_mm_, drilled.usage};
    }

    /// The corner where the limits meet the greatest feed. The best plan often runs there.
    Cut slowestAtFullFeed(const std::vector<double>& speeds) const {
        const auto full_feed = [&](double rpm) { return problem_.space.nearest({rpm, 1e9}); };
        const auto allowed = [&](double rpm) { return drill(full_feed(rpm)).usage.load <= 1; };
        const auto first = std::ranges::find_if(speeds, allowed);
        if (first == speeds.end()) return full_feed(speeds.back());
        double high = *first;
        for (double low = first == speeds.begin() ? high : first[-1]; high - low > 1;) {
            const double middle = std::floor((low + high) / 2);
            (allowed(middle) ? high : low) = middle;
        }
        return full_feed(high);
    }

    const Problem& problem_;
    const WearGrid& grid_;
    double position_;
    Wear wear_;
    double depth_mm_;
};

/// The probes of two neighbouring stations, less those that are allowed at neither.
class StationGap {
public:
    StationGap(const std::vector<Probe>& before, const std::vector<Probe>& after) {
        for (std::size_t i = 0; i < before.size(); ++i) {
            if (before[i].usage.allowed() || after[i].usage.allowed()) pairs_.emplace_back(before[i], after[i]);
        }
    }

    std::vector<Move> movesAt(double share) const {
        const auto between = [share](double from, double to) { return from + share * (to - from); };
        std::vector<Move> moves;
        for (const auto& [from, to] : pairs_) {
            if (between(from.usage.load, to.usage.load) > 1 || between(from.usage.wear, to.usage.wear) > 1) continue;
            moves.push_back({static_cast<float>(between(from.seconds_per_mm, to.seconds_per_mm)),
                             static_cast<float>(between(from.nodes_per_mm, to.nodes_per_mm)),
                             static_cast<float>(between(from.rpm, to.rpm))});
        }
        return moves.empty() ? moves : fastestByWear(moves);
    }

private:
    static bool faster(const Move& a, const Move& b) {
        return a.seconds_per_mm == b.seconds_per_mm ? a.nodes_per_mm < b.nodes_per_mm
                                                    : a.seconds_per_mm < b.seconds_per_mm;
    }

    /// A move that is slower and also wears more is kept too, since Ra may be better on a drill that is run in.
    static std::vector<Move> fastestByWear(const std::vector<Move>& moves) {
        const auto [gentlest, harshest] = std::ranges::minmax(moves, {}, &Move::nodes_per_mm);
        const float least = std::max(gentlest.nodes_per_mm, 1e-6F * harshest.nodes_per_mm) + 1e-20F;
        const float bins_per_ln = (kWearBins - 1) / (std::log(std::max(harshest.nodes_per_mm / least, 1.0F)) + 1e-3F);
        std::array<const Move*, kWearBins> bins{};
        for (const Move& move : moves) {
            const float ln_wear = std::log(std::max(move.nodes_per_mm / least, 1.0F));
            const Move*& kept = bins[static_cast<std::size_t>(ln_wear * bins_per_ln)];
            if (kept == nullptr || faster(move, *kept)) kept = &move;
        }
        std::vector<Move> fastest{gentlest};
        for (const Move* move : bins) {
            if (move != nullptr) fastest.push_back(*move);
        }
        return fastest;
    }

    std::vector<std::pair<Probe, Probe>> pairs_;
};

}  // namespace

WearGrid::WearGrid(const Problem& problem, const WearPath& wear_path, std::size_t node_count)
    : path(wear_path), nodes(node_count) {
    constexpr double kFirstPosition = 1e-4, kGrowth = 1.1;
    constexpr std::size_t kLevels = 16;
    const auto [shallowest, deepest] = std::ranges::minmax(problem.depths_mm);
    std::vector<Cut> cuts = problem.space.grid(kLevels, 8);
    cuts.push_back(safestCut(problem, Wear{}, deepest).cut);
    useful_rpm = {cuts.back().rpm, cuts.back().rpm};

    // Walk up the path until no hole can be made for a good while, or the job is too short to wear a drill so far.
    const double start = path.position(problem.initial_wear);
    double end = kFirstPosition, depth_mm = 0, position = 0;
    bool any_allowed = false;
    while (position < kRuinedWearMm && depth_mm < 1.2 * problem.totalDepthMm() &&
           (!any_allowed || position < std::max(1.5 * end, start))) {
        const double next = std::max(position * kGrowth, position + kFirstPosition * 5);
        double most_growth = 1e-300;
        for (const Cut& cut : cuts) {
            const Drilled drilled = problem.drill(path.wearAt(position), cut, shallowest);
            const double reached = path.position(drilled.wear);
            most_growth = std::max(most_growth, reached - position);
            if (!drilled.usage.allowed()) continue;
            any_allowed = true;
            end = std::max({end, next, reached});
            useful_rpm = {std::min(useful_rpm.least, cut.rpm), std::max(useful_rpm.greatest, cut.rpm)};
        }
        if (position > start) depth_mm += (next - position) / most_growth * shallowest;
        position = next;
    }
    spacing = 1.03 * end / static_cast<double>(nodes - 1);
    const SettingRange all = problem.space.rpm();
    const double level = logarithmicScale(all, 1.0 / (kLevels - 1)) / all.least;
    useful_rpm = {std::max(all.least, useful_rpm.least / level), std::min(all.greatest, useful_rpm.greatest * level)};
}

double WearGrid::placeOf(const Wear& wear) const {
    return std::min(path.position(wear) / spacing, static_cast<double>(nodes - 1));
}

MoveTable tabulateMoves(const Problem& problem, const WearGrid& grid, double depth_mm, std::optional<Cut> pinned) {
    const auto place_of = [&](std::size_t station) {
        return static_cast<double>(grid.nodes - 1) * std::pow(station / (kStations - 1.0), kStationCrowding);
    };
    std::vector<std::vector<Probe>> probes(kStations);
    parallelFor(kStations, [&](std::size_t i) {
        const Station station(problem, grid, place_of(i), depth_mm);
        probes[i] = pinned ? std::vector{station.probe(*pinned)} : station.probeAll();
    });
    MoveTable table(grid.nodes);
    parallelFor(kStations - 1, [&](std::size_t i) {
        const StationGap gap(probes[i], probes[i + 1]);
        const double from = place_of(i), to = place_of(i + 1);
        const auto end = i + 2 == kStations ? grid.nodes : static_cast<std::size_t>(std::ceil(to));
        for (auto node = static_cast<std::size_t>(std::ceil(from)); node < end; ++node) {
            table[node] = gap.movesAt((node - from) / (to - from));
        }
    });
    return table;
}

}  // namespace swarf::solvers
