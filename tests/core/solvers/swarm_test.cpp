#include "core/numerics/swarm/swarm.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "core/base/parallel.h"

namespace swarf::test {
namespace {

using Position = std::span<const double>;

/// From constraints in the form g(x) <= 0.
SwarmScore scoreOf(double objective, std::vector<double> constraints) {
    for (double& value : constraints) value = std::max(value, 0.0);
    return {objective, std::move(constraints)};
}

SwarmScore g01(Position x) {
    double objective = 0;
    for (std::size_t i = 0; i < 13; ++i) objective += i < 4 ? 5 * x[i] - 5 * x[i] * x[i] : -x[i];
    return scoreOf(objective,
                   {2 * x[0] + 2 * x[1] + x[9] + x[10] - 10, 2 * x[0] + 2 * x[2] + x[9] + x[11] - 10,
                    2 * x[1] + 2 * x[2] + x[10] + x[11] - 10, -8 * x[0] + x[9], -8 * x[1] + x[10], -8 * x[2] + x[11],
                    -2 * x[3] - x[4] + x[9], -2 * x[5] - x[6] + x[10], -2 * x[7] - x[8] + x[11]});
}

SwarmScore g04(Position x) {
    const double u = 85.334407 + 0.0056858 * x[1] * x[4] + 0.0006262 * x[0] * x[3] - 0.0022053 * x[2] * x[4];
    const double v = 80.51249 + 0.0071317 * x[1] * x[4] + 0.0029955 * x[0] * x[1] + 0.0021813 * x[2] * x[2];
    const double w = 9.300961 + 0.0047026 * x[2] * x[4] + 0.0012547 * x[0] * x[2] + 0.0019085 * x[2] * x[3];
    return scoreOf(5.3578547 * x[2] * x[2] + 0.8356891 * x[0] * x[4] + 37.293239 * x[0] - 40792.141,
                   {u - 92, -u, v - 110, 90 - v, w - 25, 20 - w});
}

SwarmScore g06(Position x) {
    return scoreOf(
        std::pow(x[0] - 10, 3) + std::pow(x[1] - 20, 3),
        {100 - std::pow(x[0] - 5, 2) - std::pow(x[1] - 5, 2), std::pow(x[0] - 6, 2) + std::pow(x[1] - 5, 2) - 82.81});
}

SwarmScore g08(Position x) {
    const double turn = 2 * std::numbers::pi;
    return scoreOf(-std::pow(std::sin(turn * x[0]) / x[0], 3) * std::sin(turn * x[1]) / (x[0] + x[1]),
                   {x[0] * x[0] - x[1] + 1, 1 - x[0] + std::pow(x[1] - 4, 2)});
}

SwarmScore g24(Position x) {
    const double a = x[0];
    return scoreOf(-a - x[1],
                   {((-2 * a + 8) * a - 8) * a * a + x[1] - 2, (((-4 * a + 32) * a - 88) * a + 96) * a + x[1] - 36});
}

struct CecProblem {
    std::string name;
    SwarmProblem problem;
    double optimum;
    SwarmOptions options = {.particles = 50, .iterations = 300};
};

TEST(Swarm, ReachesTheKnownOptimaOfCec2006) {
    std::vector<CecProblem> problems{{"g01",
                                      {std::vector(13, 0.0), {1, 1, 1, 1, 1, 1, 1, 1, 1, 100, 100, 100, 1}, g01},
                                      -15,
                                      {.particles = 150, .iterations = 600}},
                                     {"g04", {{78, 33, 27, 27, 27}, {102, 45, 45, 45, 45}, g04}, -30665.53867},
                                     {"g06", {{13, 0}, {100, 100}, g06}, -6961.81388},
                                     {"g08", {{1e-9, 1e-9}, {10, 10}, g08}, -0.0958250},
                                     {"g24", {{0, 0}, {3, 4}, g24}, -5.508013}};
    for (CecProblem& cec : problems) {
        for (cec.options.seed = 1; cec.options.seed <= 10; ++cec.options.seed) {
            const SwarmPoint found = runSwarm(cec.problem, cec.options);
            EXPECT_TRUE(found.score.feasible()) << cec.name;
            EXPECT_NEAR(found.score.objective, cec.optimum, 1e-6 * std::abs(cec.optimum))
                << cec.name << " seed " << cec.options.seed;
        }
    }
}

TEST(Swarm, PenaltyGivesTheWorkedValues) {
    const SwarmScore a{10, {0, 0}}, b{20, {0, 0}}, c{0, {1, 0}}, d{5, {4, 2}};
    EXPECT_THAT(selfAdaptiveFitness(std::vector{&a, &b, &c, &d}),
                testing::Pointwise(testing::DoubleNear(1e-6), {0.5, 1.0, 0.1875, 1.655776}));
    EXPECT_THAT(selfAdaptiveFitness(std::vector{&c, &d}), testing::ElementsAre(0.125, 1.0));
}

TEST(Swarm, GivesTheSamePointOnAnyNumberOfThreads) {
    const SwarmProblem problem{{13, 0}, {100, 100}, g06};
    std::vector<std::vector<double>> found;
    for (const int threads : {1, 2}) {
        withThreads(threads, [&] { found.push_back(runSwarm(problem, {.iterations = 20}).position); });
    }
    EXPECT_EQ(found[0], found[1]);
    EXPECT_NE(found[0], runSwarm(problem, {.iterations = 20, .seed = 2}).position);
}

TEST(Swarm, StopKeepsTheBestFeasiblePoint) {
    std::stop_source stop;
    SwarmIteration last;
    const auto listener = [&](const SwarmIteration& iteration) {
        last = iteration;
        if (iteration.number == 5) stop.request_stop();
    };
    const SwarmPoint found = runSwarm({{0, 0}, {3, 4}, g24}, {.listener = listener}, stop.get_token());
    EXPECT_EQ(last.number, 5);
    EXPECT_EQ(last.best_feasible.value().score.objective, found.score.objective);
    EXPECT_TRUE(g24(found.position).feasible());
}

}  // namespace
}  // namespace swarf::test
