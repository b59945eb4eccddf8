// Links: core_models
#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "core/models/bp_network.h"
#include "tests/support/made_trials.h"

namespace swarf::test {
namespace {

constexpr double kNoise = 0.3;

/// Fitting and validating auto. An error of 1 over the noise is the least possible. The peak memory is the whole
/// program's so far, so sizes run in rising order.
void autoWithValidation(benchmark::State& state) {
    const Dataset data = madeTrials(static_cast<std::size_t>(state.range(0)), 6, curvedTruth, kNoise);
    HeldOutScores scores;
    for ([[maybe_unused]] auto iteration : state) scores = modelOfTrials(data).validation()->scores;
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
    state.counters["error_over_noise"] = scores.rmse / kNoise;
    state.counters["coverage"] = scores.coverage;
}
BENCHMARK(autoWithValidation)
    ->Arg(18)
    ->Arg(50)
    ->Arg(500)
    ->Arg(5000)
    ->Iterations(1)
    ->MeasureProcessCPUTime()
    ->Unit(benchmark::kMillisecond);

/// What a profiler asks of one model to redraw: 1000 points, with intervals and extrapolation flags.
void thousandPredictions(benchmark::State& state, const char* kind) {
    const TrainedModel model =
        modelOfTrials(madeTrials(static_cast<std::size_t>(state.range(0)), 6, curvedTruth, kNoise), kind, false);
    const Matrix points = madeTrials(1000, 6, curvedTruth, 0, 2).x;
    for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(model.predict(points));
}
BENCHMARK_CAPTURE(thousandPredictions, power, "power")->Arg(50)->Iterations(20)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(thousandPredictions, auto, "auto") -> Arg(50) -> Arg(300) -> Iterations(20)
    -> Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(thousandPredictions, forest, "forest")->Arg(300)->Iterations(20)->Unit(benchmark::kMillisecond);

/// The largest network that the milling model trains: 4-150-4 on 3312 rows.
void largeNetwork(benchmark::State& state) {
    const Matrix inputs = madeTrials(3312, 4, curvedTruth, 0).x;
    Matrix outputs(inputs.rows(), 4);
    for (std::size_t i = 0; i < inputs.rows(); ++i) {
        for (std::size_t j = 0; j < 4; ++j) outputs(i, j) = std::sin(inputs(i, j) * inputs(i, (j + 1) % 4));
    }
    BpTraining training;
    for ([[maybe_unused]] auto iteration : state)
        training = BpNetwork::train(inputs, outputs, {.hidden = 150}).training();
    state.counters["epochs"] = static_cast<double>(training.epochs);
    state.counters["watched_error"] = training.watched_error[training.best_epoch - 1];
}
BENCHMARK(largeNetwork)->Iterations(1)->MeasureProcessCPUTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf::test
