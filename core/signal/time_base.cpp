#include "core/signal/time_base.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "core/base/message.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/signal/statistics.h"

namespace swarf::signal {
namespace {

constexpr double kStepTolerance = 0.1;
constexpr double kLeastRateHz = 1e-3, kGreatestRateHz = 1e9;
constexpr std::size_t kProbedSteps = 20000;

/// The mean of the ordinary steps, so that neither rounded times nor gaps mislead it.
double typicalStep(const std::vector<double>& times) {
    std::vector<double> steps, rises;
    for (std::size_t i = 1; i < std::min(times.size(), kProbedSteps); ++i) {
        steps.push_back(times[i] - times[i - 1]);
        if (steps.back() > 0) rises.push_back(steps.back());
    }
    if (rises.empty()) return 0;
    const double longest = 2.5 * medianOf(rises);
    double sum = 0, count = 0;
    for (const double step : steps) {
        if (step < 0 || step > longest) continue;
        sum += step;
        count += 1;
    }
    return sum / count;
}

/// The place of the last digit that the last times are written to: 0.001 for 12.345.
double timeResolution(const std::vector<double>& times) {
    const auto first = times.end() - std::min<std::ptrdiff_t>(std::ssize(times), 500);
    for (int decimals = 0; decimals <= 9; ++decimals) {
        const double scale = std::pow(10.0, decimals);
        const auto whole = [&](double time) { return std::abs(time * scale - std::round(time * scale)) < 1e-3; };
        if (std::all_of(first, times.end(), whole)) return 1 / scale;
    }
    return 0;
}

/// How far any time lies from where even steps from the first would put it.
double greatestStray(const std::vector<double>& times, double step) {
    double stray = 0;
    for (std::size_t i = 0; i < times.size(); ++i)
        stray = std::max(stray, std::abs(times[i] - times[0] - step * static_cast<double>(i)));
    return stray;
}

/// Whether the steps differ only because evenly spaced times were rounded. One lost row also stays within a digit of
/// a straight line, but rounding disturbs steps again and again.
bool unevenByRounding(const std::vector<double>& times, double step, std::size_t odd_steps) {
    return odd_steps >= std::max<std::size_t>(3, times.size() / 100) &&
           greatestStray(times, step) <= 1.01 * timeResolution(times);
}

/// Makes the times run on through segments that start afresh. Returns the rows that follow a true pause.
std::vector<std::size_t> joinSegments(std::vector<double>& times, const std::vector<std::size_t>& starts, double step) {
    std::vector<std::size_t> pauses;
    double shift = 0, paused_s = 0;
    for (std::size_t k = 0; k < starts.size(); ++k) {
        const double gap = times[starts[k]] + shift - times[starts[k] - 1] - step;
        // Filling a pause costs memory, so pauses longer than the recording itself are closed up instead.
        const bool kept = gap > 1.5 * step && paused_s + gap < step * static_cast<double>(times.size());
        if (kept) {
            paused_s += gap;
            pauses.push_back(starts[k]);
        } else if (std::abs(gap) > 0.5 * step) {
            shift -= gap;
        }
        for (std::size_t i = starts[k]; i < (k + 1 < starts.size() ? starts[k + 1] : times.size()); ++i)
            times[i] += shift;
    }
    return pauses;
}

/// Linear interpolation. Nothing is made up across a gap of several steps.
void resampleRows(FileRows& rows, double step) {
    const std::vector<double>& times = rows.times;
    rows.count = std::lround((times.back() - times.front()) / step) + 1;
    for (std::vector<float>& channel : rows.channels) {
        std::vector<float> even(rows.count);
        std::size_t before = 0;
        for (std::size_t i = 0; i < even.size(); ++i) {
            const double time = times.front() + step * static_cast<double>(i);
            while (before + 2 < times.size() && times[before + 1] <= time) ++before;
            const double width = times[before + 1] - times[before];
            const double share = width > 0 ? std::min(1.0, (time - times[before]) / width) : 0;
            const bool known = width < 4 * step || std::min(share, 1 - share) * width < step / 2;
            even[i] = known ? std::lerp(channel[before], channel[before + 1], static_cast<float>(share))
                            : std::numeric_limits<float>::quiet_NaN();
        }
        channel = std::move(even);
    }
}

double secondsPerUnit(const Recording& recording, const FileLayout& layout, double step) {
    const FileColumn& column = *layout.timeColumn();
    if (const auto factor = unitFactor(column.unit, "s")) return *factor;
    if (step < 1 || layout.format == kLabView) return 1;
    if (layout.stated_rate_hz) return 1 / (*layout.stated_rate_hz * step);
    reject(
        "{}: the time column {} has no unit and goes in steps of {}; put the unit in its header, as in \"Time (ms)\", "
        "or give the sampling rate{}",
        printable(recording.name), inQuotes(column.name), formatNumber(step), OptionName("--rate").asAside());
}

/// Returns the step, in the time column's own unit.
double evenOutRows(Recording& recording, FileRows& rows, const std::vector<std::size_t>& pauses, double step,
                   bool resample) {
    const std::vector<double>& times = rows.times;
    const double mean_step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
    std::size_t odd_steps = 0, worst = 1;
    double worst_error = 0;
    for (std::size_t i = 1; i < times.size(); ++i) {
        if (times[i] < times[i - 1]) {
            reject(
                "{}: the time steps are uneven: time runs back from {} to {}; sort or split the file, or give the "
                "sampling rate{} to ignore its times",
                Place(printable(recording.name), rows.lineOf(i)), formatNumber(times[i - 1], 9),
                formatNumber(times[i], 9), OptionName("--rate").asAside());
        }
        const double error = std::abs(times[i] - times[i - 1] - step);
        if (error <= kStepTolerance * step || std::ranges::binary_search(pauses, i)) continue;
        ++odd_steps;
        if (error > 1.01 * worst_error) std::tie(worst, worst_error) = std::pair(i, error);
    }
    if (pauses.empty() && odd_steps == 0) {
        // Steps that are each near the usual one can still add up to a shift of many samples.
        if (const double stray = greatestStray(times, mean_step) / mean_step; stray > 1) {
            recording.notes.push_back(
                fmt::format("the time step changes along the file, by enough to shift a sample {} steps; evened out by "
                            "interpolation",
                            formatFixed(stray, 0)));
            resampleRows(rows, mean_step);
        }
        return mean_step;
    }
    if (pauses.empty() && unevenByRounding(times, mean_step, odd_steps)) return mean_step;
    if (odd_steps > 0 && (!resample || mean_step > 4 * step)) {
        reject(
            "{}: the time steps are uneven: time goes from {} to {} where the usual step is {} ({} in all); {}, or "
            "give the sampling rate{} to ignore the times",
            Place(printable(recording.name), rows.lineOf(worst)), formatNumber(times[worst - 1], 9),
            formatNumber(times[worst], 9), formatNumber(step), counted(odd_steps, "odd step"),
            resample ? "split the file at its gaps"
                     : message("have them interpolated{}", OptionName("--resample").asAside()),
            OptionName("--rate").asAside());
    }
    if (odd_steps > 0)
        recording.notes.push_back(counted(odd_steps, "uneven time step") + " evened out by interpolation");
    resampleRows(rows, step);
    return step;
}

void takeTimesFromRows(Recording& recording, FileRows& rows, const FileLayout& layout, std::vector<std::size_t> starts,
                       bool resample) {
    std::vector<double>& times = rows.times;
    const double typical = typicalStep(times);
    if (!(typical > 0) || !std::isfinite(typical)) {
        reject("{}: the time column {} does not rise; give the sampling rate{}", printable(recording.name),
               inQuotes(layout.timeColumn()->name), OptionName("--rate").asAside());
    }
    // With one header only, LabVIEW may still start each segment's times afresh.
    for (std::size_t i = 1; layout.format != kPlainTable && i < times.size(); ++i) {
        if (times[i] < times[i - 1] && times[i] == times[0]) starts.push_back(i);
    }
    std::ranges::sort(starts);
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
    const double last_time = times.back();
    const std::vector<std::size_t> pauses = joinSegments(times, starts, typical);
    if (times.back() != last_time) {
        recording.notes.push_back(
            fmt::format("{} segments are joined end to end, so later times differ from the file's", starts.size() + 1));
    }
    const double unit_s = secondsPerUnit(recording, layout, typical);
    recording.start_s = times.front() * unit_s;
    recording.rate_hz = 1 / (evenOutRows(recording, rows, pauses, typical, resample) * unit_s);
    // Dividing decimal times leaves 9999.999999998 where 10000 is meant.
    const double whole = std::round(recording.rate_hz);
    if (std::abs(recording.rate_hz - whole) * static_cast<double>(rows.count) < 0.05 * whole) recording.rate_hz = whole;
    if (layout.stated_rate_hz && std::abs(*layout.stated_rate_hz / recording.rate_hz - 1) > 0.03) {
        recording.notes.push_back(fmt::format("the header says {} Hz, but the rows are at {} Hz, which is used",
                                              formatNumber(*layout.stated_rate_hz, 6),
                                              formatNumber(recording.rate_hz, 6)));
    }
}

}  // namespace

void settleTimeBase(Recording& recording, FileRows& rows, const FileLayout& layout, const RecordingOptions& options) {
    const std::vector<std::size_t> starts = segmentStarts(rows, layout, recording.name);
    if (!starts.empty() && layout.format == kPlainTable) {
        recording.notes.push_back(
            fmt::format("text among the samples is passed over, first above line {}", rows.lineOf(starts.front())));
    }
    if (options.rate_hz) {
        recording.rate_hz = *options.rate_hz;
    } else if (!rows.times.empty()) {
        takeTimesFromRows(recording, rows, layout, starts, options.resample);
    } else if (layout.stated_rate_hz) {
        recording.rate_hz = *layout.stated_rate_hz;
    } else {
        reject("{}: has no time column and does not state its sampling rate; give the rate in Hz{}",
               printable(recording.name), OptionName("--rate").asAside());
    }
    if (!(recording.rate_hz >= kLeastRateHz && recording.rate_hz <= kGreatestRateHz) ||
        !(std::abs(recording.start_s) < 1e12)) {
        reject("{}: a sampling rate of {} Hz from {} s is not possible; check the time's unit, or give the rate{}",
               printable(recording.name), formatNumber(recording.rate_hz), formatNumber(recording.start_s),
               OptionName("--rate").asAside());
    }
}

}  // namespace swarf::signal
