#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "core/numerics/distributions.h"
#include "core/signal/cuts.h"

namespace swarf::signal {

/// Far above any force, and far enough below the greatest float for sums and filters.
inline constexpr double kGreatestReading = 1e30;

/// The mean and the deviation over `span`, without the samples in `left_out`, which is sorted, unless that leaves none.
ChannelFigures figuresOf(const std::vector<float>& values, SampleSpan span, const std::vector<SampleSpan>& left_out);

inline double medianOf(std::vector<double> values) { return sampleQuantile(std::move(values), 0.5); }

/// The mean of each `size` values in turn. The last block may be short.
std::vector<double> blockMeans(std::span<const float> values, std::size_t size);
/// Over `reach` values to either side. Near an end, the mean's window stops moving and the median's gets shorter.
std::vector<double> runningMean(std::span<const double> values, std::size_t reach);
std::vector<double> runningMedian(std::span<const double> values, std::size_t reach);

/// Each longest stretch of the indices below `count` for which `holds` is true.
template <class Holds>
std::vector<SampleSpan> runsWhere(std::size_t count, Holds holds) {
    std::vector<SampleSpan> runs;
    for (std::size_t i = 0; i < count; ++i) {
        if (!holds(i)) continue;
        if (runs.empty() || runs.back().end != i) runs.push_back({i, i});
        runs.back().end = i + 1;
    }
    return runs;
}

/// The stretches before, between and after `spans`: always one more than they are, so some may be empty.
std::vector<SampleSpan> gapsAround(const std::vector<SampleSpan>& spans, std::size_t count);

/// A point of a broken line through samples.
struct Anchor {
    double index = 0, level = 0;
};

/// Subtracts the broken line through `anchors`, which are sorted. Its first and last pieces run on to the ends.
template <class Value>
void subtractLine(std::vector<Value>& values, const std::vector<Anchor>& anchors) {
    if (anchors.empty()) return;
    std::size_t piece = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        const auto index = static_cast<double>(i);
        while (piece + 2 < anchors.size() && anchors[piece + 1].index <= index) ++piece;
        const Anchor& from = anchors[piece];
        const Anchor& to = anchors[piece + (anchors.size() > 1 ? 1 : 0)];
        const double slope = to.index > from.index ? (to.level - from.level) / (to.index - from.index) : 0;
        values[i] = static_cast<Value>(values[i] - from.level - slope * (index - from.index));
    }
}

}  // namespace swarf::signal
