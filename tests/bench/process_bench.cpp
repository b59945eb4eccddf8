// One hole (advance, then bound) of a learned process beside the formulas that its log was simulated from.
#include <benchmark/benchmark.h>

#include "core/process/process_cache.h"
#include "tests/support/simulated_log.h"

namespace {

swarf::ProcessSpec loggedSpec(const swarf::test::SimulatedShop& shop) {
    swarf::ProcessSpec spec;
    spec.wear_log = swarf::test::simulateLog(shop, 1);
    return spec;
}

const swarf::ProcessNeeds kNeeds{.diameter_mm = 8, .limited = {"Thrust", "Ra"}, .wear_limits_mm = {{"VB", 0.3}}};

void oneHole(benchmark::State& state, bool learned) {
    const swarf::test::SimulatedShop shop = swarf::test::simulatedShops().front();
    const auto process =
        learned ? swarf::buildProcess(loggedSpec(shop), kNeeds).process : swarf::test::trueProcess(shop);
    swarf::Wear wear{};
    for ([[maybe_unused]] auto hole : state) {
        const swarf::Cut cut{1400 + 1000 * wear[0], 300};
        wear = process->advance(wear[0] < 0.25 ? wear : swarf::Wear{}, cut, 20);
        benchmark::DoNotOptimize(process->bound(wear, cut));
    }
}
BENCHMARK_CAPTURE(oneHole, formulas, false);
BENCHMARK_CAPTURE(oneHole, learned, true);

void learnFromReadings(benchmark::State& state) {
    swarf::test::SimulatedShop shop = swarf::test::simulatedShops().front();
    shop.readings = static_cast<int>(state.range(0) / std::ssize(shop.settings));
    const swarf::ProcessSpec spec = loggedSpec(shop);
    for ([[maybe_unused]] auto run : state) {
        swarf::forgetProcesses();
        benchmark::DoNotOptimize(swarf::buildProcess(spec, kNeeds));
    }
}
BENCHMARK(learnFromReadings)->Arg(160)->Arg(1600)->Arg(16000)->Iterations(1)->Unit(benchmark::kMillisecond);

}  // namespace
