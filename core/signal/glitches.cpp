#include "core/signal/glitches.h"

#include <algorithm>
#include <cmath>

#include "core/signal/statistics.h"

namespace swarf::signal {
namespace {

constexpr double kEnvelopeBlockS = 0.04;
constexpr std::size_t kEnvelopeReach = 5;
constexpr double kShareOfRange = 0.4, kLocalSpreads = 3;
/// A glitch gains this share of its height in one sample or one millisecond. A tool takes longer to enter.
constexpr double kAbruptShare = 0.25;
constexpr double kGreatestGlitchShare = 0.1;

/// The least step between readings: in a quiet channel, one count of the converter is a large jump.
double converterStep(const std::vector<float>& values) {
    double least = 0;
    for (std::size_t i = 1; i < values.size(); ++i) {
        const double step = std::abs(values[i] - values[i - 1]);
        if (step > 0 && (least == 0 || step < least)) least = step;
    }
    return least;
}

/// Takes each block's boldest neighbour, so that the edge of a cut lies inside the envelope.
std::vector<double> widenedEnvelope(const std::vector<double>& medians, double sign) {
    std::vector<double> widened = medians;
    for (std::size_t i = 0; i < medians.size(); ++i) {
        for (std::size_t j = i - std::min<std::size_t>(i, 2); j < std::min(i + 3, medians.size()); ++j) {
            if (sign * medians[j] > sign * widened[i]) widened[i] = medians[j];
        }
    }
    return widened;
}

bool isAbrupt(const std::vector<float>& values, SampleSpan span, double height, std::size_t stride) {
    for (std::size_t i = std::max(span.first, stride); i < std::min(span.end + stride, values.size()); ++i) {
        if (std::abs(values[i] - values[i - stride]) >= kAbruptShare * height) return true;
    }
    return false;
}

}  // namespace

std::vector<SampleSpan> findGlitches(const std::vector<float>& values, double rate_hz) {
    const std::size_t block = std::max<std::size_t>(4, std::lround(kEnvelopeBlockS * rate_hz));
    if (values.size() < block * kEnvelopeReach) return {};
    std::vector<double> low, high;
    for (std::size_t first = 0; first < values.size(); first += block) {
        const auto [least, most] =
            std::minmax_element(values.begin() + first, values.begin() + std::min(first + block, values.size()));
        low.push_back(*least);
        high.push_back(*most);
    }
    const std::vector<double> usual_low = runningMedian(low, kEnvelopeReach),
                              usual_high = runningMedian(high, kEnvelopeReach);
    low = widenedEnvelope(usual_low, -1);
    high = widenedEnvelope(usual_high, 1);
    const double range = std::ranges::max(high) - std::ranges::min(low);
    // Without noise, the least step may be the cut itself, which is not to raise the bar.
    const double one_count = converterStep(values);
    const double least_margin = std::max(kShareOfRange * range, std::min(3 * one_count, 2 * range));
    const auto margin = [&](std::size_t k) {
        return std::max(least_margin, std::min(kLocalSpreads * (usual_high[k] - usual_low[k]), 2 * range));
    };
    const auto excess = [&](std::size_t i) {
        return std::max(values[i] - high[i / block], low[i / block] - values[i]);
    };

    std::vector<SampleSpan> glitches;
    std::size_t flagged = 0;
    for (SampleSpan span : runsWhere(values.size(), [&](std::size_t i) { return excess(i) > margin(i / block); })) {
        double height = 0;
        for (std::size_t i = span.first; i < span.end; ++i) height = std::max(height, excess(i));
        const std::size_t first_limit = span.first - std::min(span.first, block),
                          end_limit = std::min(span.end + block, values.size());
        while (span.first > first_limit && excess(span.first - 1) > 0) --span.first;
        while (span.end < end_limit && excess(span.end) > 0) ++span.end;
        if (!isAbrupt(values, span, height, std::max<std::size_t>(1, std::lround(rate_hz / 1000)))) continue;
        glitches.push_back(span);
        flagged += span.size();
    }
    // What fills so much of a recording is the process, such as a slow interrupted cut.
    const bool recurring = glitches.size() > 10 && glitches.size() > high.size() / (2 * kEnvelopeReach);
    if (recurring || static_cast<double>(flagged) > kGreatestGlitchShare * static_cast<double>(values.size()))
        return {};
    return mergedSpans(std::move(glitches));
}

}  // namespace swarf::signal
