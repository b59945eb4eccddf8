#include <benchmark/benchmark.h>
#include <malloc.h>

#include <chrono>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "core/base/random.h"
#include "core/data/import.h"
#include "core/data/table_writer.h"
#include "core/project/project_file.h"
#include "core/project/project_patch.h"
#include "tests/support/paths.h"

namespace {

swarf::Table wearLog(std::size_t rows) {
    swarf::Table table{
        .columns = {{"Hole"}, {"Speed", "rpm"}, {"Feed", "mm/rev"}, {"VB", "mm"}, {"Thrust", "N"}, {"Ra", "µm"}}};
    swarf::Random random(1);
    for (double scale = 1; swarf::Column & column : table.columns) {
        for (std::size_t row = 0; row < rows; ++row)
            column.numbers.push_back(std::round(random.uniform(1, 1e4)) / scale);
        scale = scale == 1e4 ? 10 : scale * 10;
    }
    return table;
}

double statusMegabytes(std::string_view key) {
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with(key)) return std::strtod(line.c_str() + key.size(), nullptr) / 1024;
    }
    return NAN;
}

struct Cost {
    double seconds, peak_mb;
};

template <class Work>
Cost costOf(const Work& work) {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << 5;  // forgets the peak so far
    const double before_mb = statusMegabytes("VmRSS:");
    const auto start = std::chrono::steady_clock::now();
    work();
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            statusMegabytes("VmHWM:") - before_mb};
}

/// The baseline knows the layout and checks nothing.
void bareStrtodLoop(const std::string& text) {
    std::vector<double> numbers;
    for (const char* at = text.c_str() + text.find('\n'); at[1] != '\0';) {
        char* end = nullptr;
        numbers.push_back(std::strtod(at + 1, &end));
        at = end;
    }
    benchmark::DoNotOptimize(numbers);
}

/// Time and memory of `work` on an input and on one ten times its size. Returns the seconds of the larger.
template <class Input, class Work>
double compareSizes(benchmark::State& state, const Input& small_input, const Input& large_input, const Work& work) {
    const Cost small = costOf([&] { work(small_input); });
    const Cost large = costOf([&] { work(large_input); });
    state.counters["seconds"] = large.seconds;
    state.counters["peak_mb"] = large.peak_mb;
    state.counters["time_x_at_10x"] = large.seconds / small.seconds;
    state.counters["memory_x_at_10x"] = large.peak_mb / small.peak_mb;
    return large.seconds;
}

void readTableAtTwoSizes(benchmark::State& state, bool workbook, std::size_t rows) {
    const auto file_of = [workbook](const swarf::Table& table) {
        return workbook ? swarf::toXlsx({&table, 1}) : toCsv(table);
    };
    const std::string small_file = file_of(wearLog(rows / 10));
    const std::string large_file = file_of(wearLog(rows));
    while (state.KeepRunning()) {
        const double seconds = compareSizes(state, small_file, large_file,
                                            [](const std::string& file) { swarf::parseTable(file, "log"); });
        state.counters["file_mb"] = static_cast<double>(large_file.size()) / (1U << 20U);
        if (!workbook) state.counters["x_strtod"] = seconds / costOf([&] { bareStrtodLoop(large_file); }).seconds;
    }
}

void saveAndOpenProjectAtTwoSizes(benchmark::State& state, std::size_t rows) {
    swarf::Project small, large;
    small.addTable(wearLog(rows / 10));
    large.addTable(wearLog(rows));
    const swarf::test::TempDir folder;
    while (state.KeepRunning()) {
        compareSizes(state, small, large, [&folder](const swarf::Project& project) {
            writeProject(folder / "shop.swarf", project);
            swarf::readProject(folder / "shop.swarf");
        });
    }
}

/// What the undo steps of single cells add to the memory of their table.
void keepUndoSteps(benchmark::State& state, std::size_t rows) {
    constexpr std::size_t kSteps = 50;
    swarf::Project project;
    const swarf::Table log = wearLog(rows);
    const swarf::EntryId id = project.addTable(log);  // a copy, which has no spare capacity to give back
    std::vector<swarf::ProjectPatch> steps;
    while (state.KeepRunning()) {
        const auto in_use = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
        const double before = in_use();
        for (std::size_t row = 0; row < kSteps; ++row) {
            swarf::Project old = project;
            swarf::Table table = *project.tables().front().value;
            table.columns.front().numbers[row * 7] = -1;
            project.setTable(id, std::move(table));
            steps.emplace_back(std::move(old), project);
        }
        state.counters["kb_per_step"] = (in_use() - before) / kSteps / 1024;
    }
}

BENCHMARK_CAPTURE(readTableAtTwoSizes, csv_1000000_rows, false, 1'000'000)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(readTableAtTwoSizes, xlsx_200000_rows, true, 200'000)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(saveAndOpenProjectAtTwoSizes, 200000_rows, 200'000)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(keepUndoSteps, 100000_rows, 100'000)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
