#include <algorithm>
#include <cmath>
#include <functional>

#include "core/numerics/swarm/swarm.h"
#include "core/solvers/single_setting.h"
#include "core/solvers/swarm_solvers.h"

namespace swarf::solvers {
namespace {

struct PlainParticle {
    Steps steps;
    SwarmScore score{0, {0, 0}};
};

/// The published method has no variables for tool changes: a tool is changed when the next run would pass a limit.
PlainParticle drillPosition(const Problem& problem, std::span<const double> position) {
    PlainParticle particle;
    Wear wear = problem.initial_wear;
    const std::function<Cut(std::size_t)> asked = [&](std::size_t segment) {
        return problem.space.nearest({position[2 * segment], position[2 * segment + 1]});
    };
    while (particle.steps.size() < problem.size()) {
        const Drilled next = cutOrChange(problem, wear, asked, particle.steps);
        particle.score.violations[0] += std::log(std::max(next.usage.load, 1.0));
        particle.score.violations[1] += std::log(std::max(next.usage.wear, 1.0));
        wear = next.wear;
    }
    particle.score.objective = problem.objectiveS(particle.steps);
    return particle;
}

}  // namespace

std::optional<Steps> planByPlainSwarm(const Problem& problem, const SwarmRun& run) {
    SwarmProblem swarm{.evaluate = [&](std::span<const double> at) { return drillPosition(problem, at).score; }};
    const PlainSwarmOptions& plain = run.tuning.plain_swarm;
    SwarmOptions options{plain.particles, plain.iterations, run.seed, SwarmMoves::Plain, plain.dynamics};
    const SettingRange rpm = problem.space.rpm(), feeds = problem.space.jobFeeds();
    if (run.start) options.starts.emplace_back();
    for (std::size_t segment = 0; segment < problem.size(); ++segment) {
        swarm.lower.insert(swarm.lower.end(), {rpm.least, feeds.least});
        swarm.upper.insert(swarm.upper.end(), {rpm.greatest, feeds.greatest});
        if (run.start)
            options.starts[0].insert(options.starts[0].end(), {run.start->cut.rpm, run.start->cut.feed_mm_min});
    }
    options.listener = [&](const SwarmIteration& iteration) {
        ScheduleIteration told{.fitness = iteration.fitness, .feasible_share = iteration.feasible_share};
        if (const auto& best = iteration.best_feasible) {
            told.best_total_s = problem.times(drillPosition(problem, best->position).steps).totalS();
        }
        run.listener(told);
        run.progress.report(1.0 * iteration.number / options.iterations, "Searching with the plain swarm");
    };
    const SwarmPoint best = runSwarm(swarm, options, run.progress.stop);
    if (!best.score.feasible()) return std::nullopt;
    return drillPosition(problem, best.position).steps;
}

}  // namespace swarf::solvers
