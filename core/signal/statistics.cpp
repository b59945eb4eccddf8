#include "core/signal/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace swarf::signal {

ChannelFigures figuresOf(const std::vector<float>& values, SampleSpan span, const std::vector<SampleSpan>& left_out) {
    const double origin = values[span.first];  // keeps the sum of squares well conditioned
    double count = 0, sum = 0, squares = 0;
    auto skipped = std::ranges::upper_bound(left_out, span.first, {}, &SampleSpan::end);
    for (std::size_t i = span.first; i < span.end; ++i) {
        if (skipped != left_out.end() && i >= skipped->first) {
            i = (skipped++)->end - 1;
            continue;
        }
        const double value = values[i];
        count += 1;
        sum += value - origin;
        squares += (value - origin) * (value - origin);
    }
    if (count == 0) return figuresOf(values, span, {});
    return {origin + sum / count, std::sqrt(std::max(0.0, squares - sum * sum / count) / count)};
}

std::vector<double> blockMeans(std::span<const float> values, std::size_t size) {
    std::vector<double> means;
    for (std::size_t first = 0; first < values.size(); first += size) {
        const auto block = values.subspan(first, std::min(size, values.size() - first));
        means.push_back(std::accumulate(block.begin(), block.end(), 0.0) / static_cast<double>(block.size()));
    }
    return means;
}

std::vector<double> runningMean(std::span<const double> values, std::size_t reach) {
    std::vector<double> sums(values.size() + 1), means(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) sums[i + 1] = sums[i] + (values[i] - values[0]);
    for (std::size_t i = 0; i < values.size(); ++i) {
        const std::size_t end = std::min(std::max(i, reach) + reach + 1, values.size());
        const std::size_t first = end - std::min(end, 2 * reach + 1);
        means[i] = values[0] + (sums[end] - sums[first]) / static_cast<double>(end - first);
    }
    return means;
}

std::vector<double> runningMedian(std::span<const double> values, std::size_t reach) {
    std::vector<double> medians(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        medians[i] = medianOf(
            {values.begin() + (i - std::min(i, reach)), values.begin() + std::min(i + reach + 1, values.size())});
    }
    return medians;
}

std::vector<SampleSpan> gapsAround(const std::vector<SampleSpan>& spans, std::size_t count) {
    std::vector<SampleSpan> gaps{{0, count}};
    for (const SampleSpan& span : spans) {
        gaps.back().end = std::max(span.first, gaps.back().first);
        gaps.push_back({span.end, count});
    }
    return gaps;
}

}  // namespace swarf::signal
