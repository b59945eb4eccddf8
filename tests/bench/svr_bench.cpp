// Links: core_models
#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "core/base/parallel.h"
#include "core/models/scaling.h"
#include "tests/support/libsvm_peer.h"
#include "tests/support/made_trials.h"

namespace swarf::test {
namespace {

/// One ε-SVR fit on 6000 rows and 6 inputs, by Swarf on one thread and by libsvm. Each stops at a tolerance of 0.001,
/// so `largest_difference`, between their predictions of the standardised target, should be a few times that.
void besideLibsvm(benchmark::State& state, double c, double gamma, double noise) {
    const auto cpu_s = [] { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; };
    constexpr double kEpsilon = 0.1;
    Dataset data = madeTrials(6000, 6, curvedTruth, noise);
    data.x = ColumnScaling::standardising(data.x).scaledRows(data.x);
    data.y = ColumnScaling::standardising(data.y).scaledValues(data.y);
    const RegressorOptions options{
        "svr",
        {{"C", fmt::format("{}", c)}, {"gamma", fmt::format("{}", gamma)}, {"epsilon", fmt::format("{}", kEpsilon)}}};

    const double start_s = cpu_s();
    const LibsvmPeer peer(data.x, data.y, {.gamma = gamma}, c, kEpsilon, 1e-3);
    const double peer_s = cpu_s() - start_s;
    RegressorPtr model;
    for ([[maybe_unused]] auto iteration : state) withThreads(1, [&] { model = fitRegressor(data, options); });
    const double own_s = (cpu_s() - start_s - peer_s) / static_cast<double>(state.iterations());

    double difference = 0;
    for (std::size_t i = 0; i < data.rows(); i += 5) {
        difference = std::max(difference, std::abs(model->value(data.x.row(i)) - peer.value(data.x.row(i))));
    }
    state.counters["libsvm_ms"] = 1000 * peer_s;
    state.counters["times_as_fast"] = peer_s / own_s;
    state.counters["largest_difference"] = difference;
}

BENCHMARK_CAPTURE(besideLibsvm, C1, 1, 1.0 / 6, 0.5)->Iterations(2)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(besideLibsvm, C10, 10, 1.0 / 6, 0.5)->Iterations(2)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(besideLibsvm, C10_narrow, 10, 0.5, 0.5)->Iterations(2)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(besideLibsvm, C100_quiet, 100, 1.0 / 6, 0.1)->Iterations(2)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf::test
