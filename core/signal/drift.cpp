#include "core/signal/drift.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/signal/statistics.h"

namespace swarf::signal {
namespace {

constexpr std::size_t kLeastAirSamples = 4;

/// Each gap less the margins where the tool still rubs, in pieces about as long as a cut.
std::vector<SampleSpan> airPieces(const std::vector<SampleSpan>& cuts, std::size_t count) {
    const std::size_t longest_cut = std::ranges::max(cuts, {}, &SampleSpan::size).size();
    std::vector<SampleSpan> pieces;
    for (SampleSpan gap : gapsAround(cuts, count)) {
        const std::size_t margin = std::min(gap.size() / 5, longest_cut / 10);
        if (gap.first > 0) gap.first += margin;
        if (gap.end < count) gap.end -= margin;
        if (gap.size() < std::max(kLeastAirSamples, longest_cut / 200)) continue;
        const std::size_t parts = std::max<std::size_t>(1, gap.size() / std::max(longest_cut, 50 * kLeastAirSamples));
        for (std::size_t k = 0; k < parts; ++k) {
            pieces.push_back({gap.first + gap.size() * k / parts, gap.first + gap.size() * (k + 1) / parts});
        }
    }
    return pieces;
}

/// The mean of the middle half of the block means: as steady as a mean, and deaf to a knock.
Anchor airAnchor(const std::vector<float>& values, SampleSpan piece) {
    std::vector<double> means = blockMeans(std::span(values).subspan(piece.first, piece.size()), piece.size() / 32 + 1);
    std::ranges::sort(means);
    const std::size_t trimmed = means.size() / 4;
    const double sum = std::accumulate(means.begin() + trimmed, means.end() - trimmed, 0.0);
    return {static_cast<double>(piece.first + piece.end - 1) / 2,
            sum / static_cast<double>(means.size() - 2 * trimmed)};
}

/// A recording that stops soon after a cut may end while the tool still rubs. That shows as a level that is still on
/// its way back to the one before.
bool isStillSettling(const std::vector<float>& values, SampleSpan piece, const Anchor& before) {
    const std::size_t middle = (piece.first + piece.end) / 2;
    const double early = airAnchor(values, {piece.first, middle}).level,
                 late = airAnchor(values, {middle, piece.end}).level;
    const double noise = figuresOf(values, {middle, piece.end}, {}).deviation;
    return std::abs(early - before.level) > 1.1 * std::abs(late - before.level) + noise;
}

}  // namespace

bool removeDrift(Recording& recording, const std::vector<SampleSpan>& cuts) {
    const std::vector<SampleSpan> pieces = airPieces(cuts, recording.sampleCount());
    for (SignalChannel& channel : recording.channels) {
        if (!channel.isLoad()) continue;
        std::vector<Anchor> anchors;
        for (const SampleSpan& piece : pieces) anchors.push_back(airAnchor(channel.values, piece));
        if (anchors.size() > 1 && 10 * pieces.back().size() < cuts.back().size() &&
            pieces.back().first >= cuts.back().end &&
            isStillSettling(channel.values, pieces.back(), anchors[anchors.size() - 2])) {
            anchors.pop_back();
        }
        subtractLine(channel.values, anchors);
    }
    return !pieces.empty();
}

}  // namespace swarf::signal
