#include "core/solvers/exact.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "core/solvers/move_table.h"
#include "core/solvers/setting_search.h"

namespace swarf::solvers {
namespace {

/// The time to go where there is no way on. It is finite so that it can be interpolated.
constexpr double kDeadEndS = 1e15;
constexpr std::size_t kMostDepthClasses = 12;
constexpr std::size_t kHolesBetweenReports = 256;

/// As many as time and memory allow: the table of times to go has a row for each hole.
std::size_t nodeCount(std::size_t holes) { return std::clamp<std::size_t>(2'000'000 / holes, 384, 2048); }

/// The depths that get a table of moves. A hole takes that of the next depth up, with the wear scaled to its own.
std::set<double> depthClasses(const Problem& problem) {
    std::set<double> depths(problem.depths_mm.begin(), problem.depths_mm.end());
    if (depths.size() <= kMostDepthClasses) return depths;
    std::set<double> classes;
    for (std::size_t i = 1; i <= kMostDepthClasses; ++i) {
        const double depth = logarithmicScale({*depths.begin(), *depths.rbegin()}, 1.0 * i / kMostDepthClasses);
        classes.insert(*std::prev(depths.upper_bound(depth)));
    }
    return classes;
}

class Induction {
public:
    Induction(const Problem& problem, const WearPath& path)
        : problem_(problem),
          grid_(problem, path, nodeCount(problem.size())),
          row_size_(grid_.nodes + 1),
          to_go_s_((problem.size() + 1) * row_size_, 0.0F),
          new_drill_s_(problem.size()) {}

    void tabulate(const Progress& progress) {
        const std::set<double> classes = depthClasses(problem_);
        for (std::size_t hole = 0; hole < problem_.size(); ++hole) {
            const std::optional<Cut>& pinned = problem_.pins[hole].cut;
            const double depth_mm = pinned ? problem_.depths_mm[hole] : *classes.lower_bound(problem_.depths_mm[hole]);
            const Cut cut = pinned.value_or(Cut{});
            MoveTable& table = tables_[{depth_mm, cut.rpm, cut.feed_mm_min}];
            if (table.empty()) {
                progress.throwIfStopped();
                table = tabulateMoves(problem_, grid_, depth_mm, pinned);
            }
            table_of_hole_.push_back(&table);
        }
    }

    /// Returns the objective from the first hole on.
    double workBackwards(const Progress& progress) {
        double taken_off_s = 0;  // each row is kept relative to its least, so that floats are precise enough
        std::vector<float> keep_s(grid_.nodes);
        for (std::size_t hole = problem_.size(); hole-- > 0;) {
            report(progress, problem_.size() - hole);
            for (std::size_t node = 0; node < grid_.nodes; ++node) keep_s[node] = leastToGo(hole, node);
            new_drill_s_[hole] = problem_.changeObjectiveS(hole) + keep_s[0];
            const auto change_s = static_cast<float>(new_drill_s_[hole]);
            const bool forced = problem_.pins[hole].new_drill;
            const float least_s = forced ? change_s : std::ranges::min(keep_s);
            float* row = &to_go_s_[hole * row_size_];
            for (std::size_t node = 0; node < grid_.nodes; ++node) {
                row[node] = forced ? 0 : std::min(keep_s[node], change_s) - least_s;
            }
            row[grid_.nodes] = row[grid_.nodes - 1];
            taken_off_s += least_s;
        }
        return taken_off_s + toGoS(0, grid_.placeOf(problem_.initial_wear)) + problem_.fixed_idle_s;
    }

    std::optional<Steps> drillForwards(const Progress& progress) const {
        Steps steps;
        Wear wear = problem_.initial_wear;
        Cut last = problem_.space.at(0.5, 0);
        double lost_s = 0;  // by holding the speed, since it last changed
        for (std::size_t hole = 0; hole < problem_.size(); ++hole) {
            report(progress, hole);
            const bool forced = problem_.pins[hole].new_drill;
            Choice choice = forced ? Choice{} : steadied(hole, wear, choose(hole, wear, last), last, lost_s);
            bool new_drill = false;
            if (!choice.allowed() || choice.seconds > new_drill_s_[hole]) {
                const Choice fresh = chooseForNewDrill(hole, last);
                new_drill = fresh.allowed() && (forced || wear != Wear{}) &&
                            (!choice.allowed() || fresh.seconds + problem_.changeObjectiveS(hole) < choice.seconds);
                if (new_drill || (wear == Wear{} && !choice.allowed())) choice = fresh;
            }
            if (!choice.allowed()) return std::nullopt;
            if (new_drill || choice.drilled.cut.rpm != last.rpm) lost_s = 0;
            wear = choice.drilled.wear;
            last = choice.drilled.cut;
            steps.push_back({last, new_drill});
        }
        return steps;
    }

private:
    enum class Speed { Free, Held };

    struct Choice {
        Drilled drilled{.usage = {kDeadEndS}};
        double seconds = 0;  // for this hole and all after it

        bool allowed() const { return drilled.usage.allowed(); }
        bool beats(const Choice& other) const {
            return allowed() && other.allowed() ? seconds < other.seconds
                                                : drilled.usage.worst() < other.drilled.usage.worst();
        }
    };

    void report(const Progress& progress, std::size_t holes_done) const {
        if (holes_done % kHolesBetweenReports != 0) return;
        progress.throwIfStopped();
        progress.report(1.0 * holes_done / problem_.size(), "Planning over wear");
    }

    template <class Real>
    Real toGoS(std::size_t hole, Real place) const {
        const auto node = static_cast<int>(place);
        const float* row = &to_go_s_[hole * row_size_ + node];
        return row[0] + (place - node) * (row[1] - row[0]);
    }

    float moveS(std::size_t hole, float place, const Move& move) const {
        const auto depth_mm = static_cast<float>(problem_.depths_mm[hole]);
        const float reached = std::min(place + depth_mm * move.nodes_per_mm, static_cast<float>(grid_.nodes - 1));
        return static_cast<float>(problem_.fedMm(hole)) * move.seconds_per_mm + toGoS(hole + 1, reached);
    }

    float leastToGo(std::size_t hole, std::size_t node) const {
        float least = kDeadEndS;
        for (const Move& move : (*table_of_hole_[hole])[node]) least = std::min(least, moveS(hole, node, move));
        return least;
    }

    Choice judge(std::size_t hole, const Drilled& drilled) const {
        constexpr double kTieBreakS = 1e-8;  // between equal times, less wear
        const double place = grid_.placeOf(drilled.wear);
        return {drilled, problem_.feedingS(hole, drilled.cut) + toGoS(hole + 1, place) + kTieBreakS * place};
    }

    Choice attempt(std::size_t hole, const Wear& wear, Cut wanted) const {
        return judge(hole, drillWithinLoad(problem_, wear, problem_.space.nearest(wanted), problem_.depths_mm[hole]));
    }

    /// Starts from the best move at the node on each side, or from `fallback` where there is none.
    Choice choose(std::size_t hole, const Wear& wear, Cut fallback) const {
        if (const std::optional<Cut>& pinned = problem_.pins[hole].cut) {
            return judge(hole, problem_.drill(wear, *pinned, problem_.depths_mm[hole]));
        }
        const double place = grid_.placeOf(wear);
        Choice best;
        for (const double node : {std::floor(place), std::ceil(place)}) {
            const std::vector<Move>& moves = (*table_of_hole_[hole])[static_cast<std::size_t>(node)];
            const auto seconds = [&](const Move& move) { return moveS(hole, static_cast<float>(place), move); };
            Cut cut = moves.empty() ? fallback : std::ranges::min(moves, {}, seconds).cut();
            cut.feed_mm_min += problem_.space.feedStep() / 2;
            if (const Choice tried = attempt(hole, wear, cut); tried.beats(best)) best = tried;
        }
        return refine(hole, wear, best);
    }

    /// The best speed is ill-defined, and the rounding of feeds makes it wobble. It changes only for a real gain.
    /// Where it does, the choice includes the spindle's dwell. `lost_s` gains what holding the speed gives up.
    Choice steadied(std::size_t hole, const Wear& wear, Choice best, Cut last, double& lost_s) const {
        constexpr double kGainForAChange = 4e-4;  // of the hole's time
        // The loss grows as the square of the holes held, so time is least if it may reach half the price of a change.
        constexpr double kShareOfDwellLost = 0.5;
        const Cut cut = best.drilled.cut;
        if (hole == 0 || !best.allowed() || cut.rpm == last.rpm) return best;
        const double dwell_s = problem_.idle.new_speed_s;
        if (!problem_.pins[hole].cut) {
            const double feed = std::max(cut.feed_mm_min, cut.feedMmRev() * last.rpm) + problem_.space.feedStep();
            const double worth_s = best.seconds + kGainForAChange * problem_.feedingS(hole, cut) +
                                   std::max(0.0, kShareOfDwellLost * dwell_s - lost_s);
            for (const Cut& held : {last, Cut{last.rpm, feed}}) {
                Choice tried = attempt(hole, wear, held);
                if (dwell_s > 0) tried = refine(hole, wear, tried, Speed::Held);
                if (!tried.allowed() || tried.seconds > worth_s) continue;
                lost_s += std::max(0.0, tried.seconds - best.seconds);
                return tried;
            }
        }
        best.seconds += dwell_s;
        return best;
    }

    Choice chooseForNewDrill(std::size_t hole, Cut fallback) const {
        const Choice choice = choose(hole, Wear{}, fallback);
        if (choice.allowed() || problem_.pins[hole].cut) return choice;
        return refine(hole, Wear{}, judge(hole, safestCut(problem_, Wear{}, problem_.depths_mm[hole])));
    }

    /// A pattern search between the settings of the table. With the repair step, the first two moves follow a limit.
    Choice refine(std::size_t hole, const Wear& wear, Choice best, Speed speed = Speed::Free) const {
        constexpr std::array<std::array<double, 2>, 6> kMoves{{{1, 1.5}, {-1, 0}, {1, 0}, {-1, -1}, {0, 1}, {0, -1}}};
        constexpr int kMostRounds = 24;
        const double least_step = problem_.size() > 5000 ? 0.01 : problem_.size() > 500 ? 2e-3 : 5e-4;
        double step = 0.02;
        for (int round = 0; round < kMostRounds && step > least_step; ++round) {
            const Cut centre = best.drilled.cut;
            for (const auto& [rpm, feed] : kMoves) {
                if (speed == Speed::Held && rpm != 0) continue;
                const Cut cut =
                    problem_.space.nearest({centre.rpm * (1 + rpm * step),
                                            centre.feed_mm_min * (1 + feed * step) + problem_.space.feedStep() / 2});
                if (cut == centre || (rpm != 0 && cut.rpm == centre.rpm)) continue;
                if (const Choice tried = attempt(hole, wear, cut); tried.beats(best)) best = tried;
            }
            if (best.drilled.cut == centre) step /= 3;
        }
        return best;
    }

    const Problem& problem_;
    WearGrid grid_;
    std::size_t row_size_;             // one spare, so that the last node can be interpolated from
    std::vector<float> to_go_s_;       // by hole and node
    std::vector<double> new_drill_s_;  // by hole: the time to go with a change, relative to the next row
    std::map<std::tuple<double, double, double>, MoveTable> tables_;  // by depth and pinned setting
    std::vector<const MoveTable*> table_of_hole_;
};

}  // namespace

InductionResult planByInduction(const Problem& problem, const WearPath& path, const Progress& progress) {
    Induction induction(problem, path);
    induction.tabulate(progress);
    const double best_objective_s = induction.workBackwards(progress.part(0.1, 0.6));
    return {induction.drillForwards(progress.part(0.6, 1)), best_objective_s};
}

}  // namespace swarf::solvers
