#include "core/mechanics/milling/milling_angles.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/mechanics/milling/milling_fits.h"
#include "core/signal/spectrum.h"

namespace swarf::milling {
namespace {

constexpr double kSpeedBand = 0.02;
constexpr double kLeastLineOverNeighbours = 3;

/// From −period/2 up to period/2.
double centred(double angle, double period) { return wrapped(angle + period / 2, period) - period / 2; }

/// In a two-tooth slot, Fy jumps from negative to positive as one tooth leaves and the other enters.
double slotEntry(std::span<const MillingBin> samples) {
    const std::vector<MillingBin> bins = foldSamples(samples, 180, 2);
    double steepest = 0, crossing = 0;
    for (std::size_t i = 0; i < bins.size(); ++i) {
        const MillingBin &before = bins[i], &after = bins[(i + 1) % bins.size()];
        const double rise = after.force.y_n - before.force.y_n,
                     width = wrapped(after.angle_deg - before.angle_deg, 180);
        if (before.force.y_n >= 0 || after.force.y_n < 0 || rise <= steepest * width) continue;
        steepest = rise / width;
        crossing = before.angle_deg - width * before.force.y_n / rise;
    }
    if (steepest == 0)
        reject(
            "Fy never rises through zero, as it does in a two-tooth slot; check the channels, their zero and the width "
            "of cut");

    // The samples place the jump more finely than the bins: the running sum of Fy is least there.
    std::vector<std::pair<double, double>> near;
    for (const MillingBin& sample : samples) {
        const double offset = centred(sample.angle_deg - crossing, 180);
        if (std::abs(offset) < 2) near.emplace_back(offset, sample.force.y_n);
    }
    std::ranges::sort(near);
    double sum = 0, least_sum = 0, refinement = 0;
    for (std::size_t i = 0; i < near.size(); ++i) {
        sum += near[i].second;
        if (sum >= least_sum) continue;
        least_sum = sum;
        refinement = i + 1 < near.size() ? (near[i].first + near[i + 1].first) / 2 : 0;
    }
    return crossing + refinement;
}

/// Where teeth take turns with pauses between, the arc that holds most of the force is the cut.
double arcEntry(std::span<const MillingBin> samples, double period_deg, double arc_deg) {
    constexpr int kSteps = 720;
    const std::vector<MillingBin> bins = foldSamples(samples, period_deg, period_deg / kSteps);
    std::vector<double> held(kSteps);
    for (const MillingBin& bin : bins) {
        const double size = std::hypot(bin.force.x_n, bin.force.y_n);
        for (int step = 0; step < kSteps; ++step) {
            if (wrapped(bin.angle_deg - period_deg * step / kSteps, period_deg) < arc_deg) held[step] += size;
        }
    }
    // Between sparse samples many arcs tie, and the middle one is the best guess.
    const int best = static_cast<int>(std::ranges::max_element(held) - held.begin());
    int first = best, last = best;
    while (last - first < kSteps && held[(last + 1) % kSteps] == held[best]) ++last;
    while (last - first < kSteps && held[(first + kSteps - 1) % kSteps] == held[best]) --first;
    return period_deg * (first + last) / 2 / kSteps;
}

/// Where teeth overlap, the shift at which constant coefficients fit best.
double bestFittingShift(std::span<const MillingBin> samples, const MillingCutter& cutter, const MillingCut& cut) {
    const double period_deg = 360.0 / cutter.teeth;
    double best_shift = 0, least_error = std::numeric_limits<double>::infinity();
    for (int step = 0; step < 2 * period_deg; ++step) {
        const double error = constantFitError(cutter, cut, foldSamples(samples, period_deg, 2, step / 2.0));
        if (error < least_error) std::tie(best_shift, least_error) = std::pair(step / 2.0, error);
    }
    return best_shift;
}

}  // namespace

double trueRpm(const PlaneSignal& signal, int teeth, double rpm) {
    const auto line = [&](double hz) {
        return std::hypot(amplitudeAt(signal.x, hz, signal.rate_hz), amplitudeAt(signal.y, hz, signal.rate_hz));
    };
    const double nominal_hz = teeth * rpm / 60;
    const double resolution_hz = signal.rate_hz / static_cast<double>(signal.x.size());
    const int reach = std::max(2, static_cast<int>(std::ceil(2 * kSpeedBand * nominal_hz / resolution_hz)));
    const double step_hz = kSpeedBand * nominal_hz / reach;
    std::vector<double> lines;
    for (int k = -reach; k <= reach; ++k) lines.push_back(line(nominal_hz + k * step_hz));
    double low =
        nominal_hz + static_cast<double>(std::ranges::max_element(lines) - lines.begin() - reach - 1) * step_hz;
    double high = low + 2 * step_hz;
    for (int step = 0; step < 28; ++step) {
        const double third = (high - low) / 3;
        if (line(low + third) > line(high - third)) {
            high -= third;
        } else {
            low += third;
        }
    }
    const double hz = (low + high) / 2;
    double neighbours = 0;
    for (const double bins_off : {-5.0, -4.0, -3.0, 3.0, 4.0, 5.0})
        neighbours += line(hz + bins_off * resolution_hz) / 6;
    const std::vector<SpectralPeak> peaks = strongestPeaks(amplitudeSpectrum(signal.y, signal.rate_hz), 1);
    const SpectralPeak strongest = peaks.empty() ? SpectralPeak{} : peaks.front();
    if (std::abs(hz / nominal_hz - 1) > kSpeedBand ||
        line(hz) <= std::max(kLeastLineOverNeighbours * neighbours, 0.05 * strongest.amplitude)) {
        reject(
            "no teeth pass within 2% of {} Hz, which is {} at {} rpm; the strongest frequency in Fy is {} Hz. Check "
            "the speed and the number of teeth",
            formatNumber(nominal_hz), teeth == 1 ? "1 tooth" : fmt::format("{} teeth", teeth), formatNumber(rpm, 6),
            formatNumber(strongest.frequency_hz));
    }
    return hz * 60 / teeth;
}

std::vector<MillingBin> foldSamples(std::span<const MillingBin> samples, double period_deg, double bin_deg,
                                    double shift_deg) {
    std::vector<MillingBin> sums(std::lround(period_deg / bin_deg));
    std::vector<double> counts(sums.size());
    for (const MillingBin& sample : samples) {
        const double angle = wrapped(sample.angle_deg + shift_deg, period_deg);
        const std::size_t bin =
            std::min(static_cast<std::size_t>(angle / period_deg * static_cast<double>(sums.size())), sums.size() - 1);
        sums[bin].angle_deg += angle;
        sums[bin].force.x_n += sample.force.x_n;
        sums[bin].force.y_n += sample.force.y_n;
        counts[bin] += 1;
    }
    std::vector<MillingBin> bins;
    for (std::size_t i = 0; i < sums.size(); ++i) {
        if (counts[i] > 0)
            bins.push_back(
                {sums[i].angle_deg / counts[i], {sums[i].force.x_n / counts[i], sums[i].force.y_n / counts[i]}});
    }
    return bins;
}

double registerAngle(std::span<const MillingBin> samples, const MillingCutter& cutter, const MillingCut& cut,
                     std::vector<Message>& notes) {
    const double period_deg = 360.0 / cutter.teeth;
    const MillingArc arc = millingArc(cutter, cut);
    if (cutter.teeth == 2 && arc.sizeDeg() == 180) return -slotEntry(samples);
    if (arc.sizeDeg() < period_deg - 5) return arc.entry_deg - arcEntry(samples, period_deg, arc.sizeDeg());
    notes.emplace_back(
        "the teeth cut without a pause, so the tooth angle is only estimated; calibrate on two-tooth slots or narrower "
        "cuts, or give an encoder's start angle");
    return bestFittingShift(samples, cutter, cut);
}

}  // namespace swarf::milling
