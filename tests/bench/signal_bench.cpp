// Links: core ui_signals ui_milling
#include <benchmark/benchmark.h>
#include <fmt/compile.h>
#include <nlohmann/json.hpp>
#include <sys/resource.h>

#include <QApplication>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "core/base/random.h"
#include "core/mechanics/milling/milling_simulation.h"
#include "tests/support/paths.h"
#include "ui/pages/milling/milling_page.h"
#include "ui/pages/signals/trace_stack.h"
#include "ui/plots/offscreen_gui.h"

namespace swarf {
namespace {

constexpr int kSamples = 10'000'000, kRateHz = 10'000;

template <class Work>
double secondsOf(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// 200 holes on four channels. The readings of one hole and its pause repeat, so that writing is quick.
void writeLongRecording(const std::filesystem::path& path) {
    Random random(1);
    std::vector<std::string> readings;
    for (int i = 0; i < 5 * kRateHz; ++i) {
        const double load = std::clamp(std::min(i - 10000, 40000 - i) / 3000.0, 0.0, 1.0);
        readings.push_back(fmt::format(",{:.3f},{:.3f},{:.3f},{:.4f}\n", (2 + 9 * load) * random.normal(),
                                       (2 + 9 * load) * random.normal(), 900 * load + 8 * random.normal(),
                                       4 * load + 0.1 * random.normal()));
    }
    std::ofstream file(path);
    file << "Time (s),Fx (N),Fy (N),Fz (N),Mz (Nm)\n";
    for (int i = 0; i < kSamples; ++i)
        file << fmt::format(FMT_COMPILE("{}.{:04}{}"), i / kRateHz, i % kRateHz, readings[i % readings.size()]);
}

/// The usual way to read such a file, on its first tenth.
double secondsByStrtod(const std::filesystem::path& path) {
    return 10 * secondsOf([&] {
               std::ifstream file(path);
               std::vector<float> values;
               std::string line;
               for (int row = 0; row < kSamples / 10 && std::getline(file, line); ++row) {
                   char* at = line.data();
                   for (int cell = 0; cell < 5; ++cell, ++at)
                       values.push_back(static_cast<float>(std::strtod(at, &at)));
               }
               benchmark::DoNotOptimize(values);
           });
}

void paintNow() {
    for (int round = 0; round < 4; ++round) QApplication::processEvents();  // refresh, replot and paint queue in turn
}

void loadPanAndZoom(benchmark::State& state) {
    const test::TempDir folder;
    writeLongRecording(folder / "long.csv");
    std::shared_ptr<const Recording> recording;
    std::shared_ptr<const ui::TracedRecording> traced;
    for ([[maybe_unused]] auto once : state) {
        state.counters["read_s"] =
            secondsOf([&] { recording = std::make_shared<Recording>(readRecording(folder / "long.csv")); });
        state.counters["analyse_s"] =
            secondsOf([&] { traced = std::make_shared<ui::TracedRecording>(analyseRecording(*recording)); });
    }
    state.counters["holes"] = static_cast<double>(traced->analysis().cuts.size());
    state.counters["times_strtod"] = secondsByStrtod(folder / "long.csv") / state.counters["read_s"];
    ui::withOffscreenGui([&] {
        constexpr int kFrames = 60;
        ui::TraceStack stack;
        stack.resize(1100, 600);
        stack.show();
        stack.showRecording(traced);
        paintNow();
        double total_s = 0, slowest_s = 0;
        for (int frame = 0; frame < kFrames; ++frame) {
            const double half_width_s = 500 * std::pow(1e-4, static_cast<double>(frame) / kFrames),
                         centre_s = 502 + half_width_s / 10;
            const double frame_s = secondsOf([&] {
                stack.setView({centre_s - half_width_s, centre_s + half_width_s});
                paintNow();
            });
            total_s += frame_s;
            slowest_s = std::max(slowest_s, frame_s);
        }
        state.counters["frames_per_s"] = kFrames / total_s;
        state.counters["slowest_frame_ms"] = 1000 * slowest_s;
    });
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    state.counters["peak_mb"] = static_cast<double>(usage.ru_maxrss) / 1024;
}
BENCHMARK(loadPanAndZoom)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

/// From a slider's move to the painted page, on a lay-up of four directions. The argument picks one of kMillingKinds.
void redrawMilling(benchmark::State& state) {
    const test::TempDir folder;
    const MillingKind& kind = kMillingKinds[state.range(0)];
    const MillingModel model =
        calibrateMilling({}, sampleMillingCuts(), {.kind = std::string(kind.id), .network_epochs = 5}).model;
    state.SetLabel(std::string(kind.id));
    ui::withOffscreenGui([&] {
        ui::Document document;
        document.edit({}, [&](Project& project) {
            storeState(project, MillingState{model, {.plies_deg = {0, 45, 90, 135}}});
        });
        ui::MillingPage page(document);
        page.resize(1180, 660);
        page.show();
        paintNow();
        int moves = 0;
        for ([[maybe_unused]] auto move : state) {
            page.findChild<QSlider*>("feed_slider")->setValue(40 + moves++ % 50);
            paintNow();
        }
    });
}
BENCHMARK(redrawMilling)->Arg(0)->Arg(2)->Iterations(30)->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace swarf
