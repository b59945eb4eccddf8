// Plans learned from noisy logs, replayed on the true process. The counters are the result, in per cent: holes over a
// limit, and time above the true best.
#include <benchmark/benchmark.h>

#include "core/numerics/distributions.h"
#include "tests/support/learned_plan.h"

namespace {

void learnedPlans(benchmark::State& state) {
    const swarf::test::SimulatedShop shop = swarf::test::simulatedShops().at(state.range(0));
    const auto truth = swarf::test::trueProcess(shop);
    const double best_s = swarf::schedule(swarf::test::trueJob(shop)).times.totalS();
    std::vector<double> over, slower;
    for ([[maybe_unused]] auto seed : state) {
        const swarf::Plan plan = swarf::schedule(swarf::test::learnedJob(shop, over.size() + 1));
        over.push_back(100.0 * swarf::test::holesOverALimit(plan, *truth) / plan.holes.size());
        slower.push_back(100 * (plan.times.totalS() / best_s - 1));
    }
    for (const auto& [name, values] : {std::pair{"over", &over}, std::pair{"slower", &slower}}) {
        state.counters[std::string(name) + "_mean"] = swarf::sampleMean(*values);
        state.counters[std::string(name) + "_worst"] = std::ranges::max(*values);
    }
    state.SetLabel(shop.name);
}
BENCHMARK(learnedPlans)->DenseRange(0, 6)->Iterations(10)->Unit(benchmark::kMillisecond);

}  // namespace
