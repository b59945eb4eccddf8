#include "core/mechanics/milling/milling_fits.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "core/mechanics/milling/milling_forces.h"
#include "core/numerics/linear_algebra.h"

namespace swarf::milling {
namespace {

using CutList = std::vector<const ReducedMillingCut*>;

constexpr double kGreatestCondition = 1e3;
/// Neither a dynamometer's ringing nor an error of angle moves the mean force, so it counts for ten times the bins.
constexpr double kMeanWeight = 30;
constexpr std::size_t kHiddenUnits = 150;
/// Readings this near to 0° or 180° are also shown to the network beyond the other end, so that it joins up there.
constexpr double kWrapDeg = 15;
/// Of depth, speed, fibre angle and chip. The coefficients swing with the angle and only drift with the rest. A network
/// as supple in depth and speed tells the few cuts apart by them, and is then wrong for a cut that it has not seen.
constexpr std::array kInputSpreads{0.25, 0.25, 2.0, 0.5};

/// Least squares on Fx and Fy, to which every cutting tooth adds. With one tooth in the cut this is the fit of Ft and
/// Fr, since turning the axes keeps lengths.
class PlaneFit {
public:
    /// `terms(tooth angle)` gives the force on that tooth for a unit of each unknown.
    template <class Terms>
    void addBin(const MillingCutter& cutter, const MillingCut& cut, const MillingBin& bin, std::size_t unknowns,
                Terms terms) {
        std::vector<double> x_row(unknowns), y_row(unknowns);
        for (const double tooth_deg : cuttingTeeth(cutter.teeth, millingArc(cutter, cut), bin.angle_deg)) {
            addTooth(x_row, y_row, terms(tooth_deg), tooth_deg, 1);
        }
        addRows(x_row, y_row, bin.force);
    }

    /// The mean force over a revolution, counted as much as `weight`² bins.
    template <class Terms>
    void addMean(const MillingCutter& cutter, const ReducedMillingCut& reduced, double weight, Terms terms) {
        constexpr int kSteps = 180;
        const MillingArc arc = millingArc(cutter, reduced.cut);
        const double share = weight * cutter.teeth * arc.sizeDeg() / 360 / kSteps;
        std::vector<double> x_row(rows_.columns()), y_row(rows_.columns());
        for (int step = 0; step < kSteps; ++step) {
            const double tooth_deg = arc.entry_deg + arc.sizeDeg() * (step + 0.5) / kSteps;
            addTooth(x_row, y_row, terms(tooth_deg), tooth_deg, share);
        }
        addRows(x_row, y_row, {weight * reduced.mean.x_n, weight * reduced.mean.y_n});
    }

    LeastSquares solve() const { return solveLeastSquares(rows_, targets_); }

    /// With columns of unit length.
    double condition() const {
        Matrix columns = rows_.transposed();
        for (std::size_t i = 0; i < columns.rows(); ++i) {
            const double length = std::sqrt(dotProduct(columns.row(i), columns.row(i)));
            if (length == 0) return std::numeric_limits<double>::infinity();
            for (double& value : columns.row(i)) value /= length;
        }
        return rows_.rows() > rows_.columns() ? conditionNumber(columns.transposed())
                                              : std::numeric_limits<double>::infinity();
    }

private:
    static void addTooth(std::vector<double>& x_row, std::vector<double>& y_row, const std::vector<ToothForce>& forces,
                         double tooth_deg, double share) {
        for (std::size_t i = 0; i < x_row.size(); ++i) {
            const PlaneForce force = planeForce(forces[i], tooth_deg);
            x_row[i] += share * force.x_n;
            y_row[i] += share * force.y_n;
        }
    }
    void addRows(const std::vector<double>& x_row, const std::vector<double>& y_row, const PlaneForce& target) {
        rows_.appendRow(x_row);
        rows_.appendRow(y_row);
        targets_.insert(targets_.end(), {target.x_n, target.y_n});
    }

    Matrix rows_;
    std::vector<double> targets_;
};

/// For each term of KSt, then of KSr, KBt and KBr.
std::vector<ToothForce> seriesTerms(const MillingCut& cut, double tooth_deg, std::size_t terms) {
    const std::vector<double> harmonics =
        fibreHarmonics(fibreCuttingAngleDeg(tooth_deg, plyShares(cut).front().angle_deg), terms);
    std::vector<ToothForce> forces;
    for (const double size : {cut.depth_mm * chipThicknessMm(cut, tooth_deg), cut.depth_mm}) {
        for (const double harmonic : harmonics) forces.push_back({size * harmonic, 0});
        for (const double harmonic : harmonics) forces.push_back({0, size * harmonic});
    }
    return forces;
}

void fitSeries(MillingModel& model, const CutList& cuts, std::size_t harmonics) {
    const std::size_t terms = 1 + 2 * harmonics;
    PlaneFit fit;
    for (const ReducedMillingCut* reduced : cuts) {
        for (const MillingBin& bin : reduced->bins) {
            if (!isClearOfEdges(model.cutter, reduced->cut, bin.angle_deg)) continue;
            fit.addBin(model.cutter, reduced->cut, bin, terms * (model.kind.edge_force ? 4 : 2),
                       [&](double tooth_deg) { return seriesTerms(reduced->cut, tooth_deg, terms); });
        }
    }
    if (!(fit.condition() <= kGreatestCondition)) {
        reject(
            "these cuts cannot tell the cutting force from the edge force at every fibre angle; add cuts at other "
            "feeds or on other ply directions");
    }
    for (const ReducedMillingCut* reduced : cuts) {
        fit.addMean(model.cutter, *reduced, kMeanWeight,
                    [&](double tooth_deg) { return seriesTerms(reduced->cut, tooth_deg, terms); });
    }
    std::vector<double> values = fit.solve().coefficients;
    values.resize(4 * terms);
    for (std::size_t i = 0; i < model.series.size(); ++i)
        model.series[i].assign(values.begin() + i * terms, values.begin() + (i + 1) * terms);
}

std::vector<double> networkTargets(const MillingModel& model, const MillingCut& cut, const ToothForce& force,
                                   double chip_mm) {
    if (!model.kind.edge_force)
        return {force.tangential_n / (cut.depth_mm * chip_mm), force.radial_n / (cut.depth_mm * chip_mm)};
    const MillingCoefficients k = coefficientsOfForce(model.cutter, force, cut.depth_mm, chip_mm);
    return {k.kst_n_mm2, k.ksr_n_mm2, k.kbt_n_mm, k.kbr_n_mm};
}

/// Returns the range of chips that it was trained on.
MillingRange fitNetwork(MillingModel& model, const CutList& cuts, bool follows_fibres,
                        const MillingCalibrationOptions& options, const Progress& progress) {
    Matrix inputs, outputs;
    for (const ReducedMillingCut* reduced : cuts) {
        const MillingCut& cut = reduced->cut;
        for (const ToothReading& reading : toothReadings(model.cutter, *reduced)) {
            const double chip_mm = chipThicknessMm(cut, reading.angle_deg);
            const double fibre_deg =
                follows_fibres ? fibreCuttingAngleDeg(reading.angle_deg, cut.plies_deg.front()) : 0;
            for (const double angle : {fibre_deg - 180, fibre_deg, fibre_deg + 180}) {
                if (angle != fibre_deg && (!follows_fibres || std::abs(angle - 90) > 90 + kWrapDeg)) continue;
                inputs.appendRow(std::array{cut.depth_mm, cut.rpm, angle, chip_mm});
                outputs.appendRow(networkTargets(model, cut, reading.force, chip_mm));
            }
        }
    }
    if (inputs.rows() < 20)
        reject("the network needs angles at which only one tooth cuts; use two-tooth slots or narrower cuts");
    model.network = BpNetwork::train(inputs, outputs,
                                     {.hidden = kHiddenUnits,
                                      .max_epochs = options.network_epochs,
                                      .seed = options.seed,
                                      .input_spreads = {kInputSpreads.begin(), kInputSpreads.end()}},
                                     progress);
    const auto [least, greatest] = std::ranges::minmax(inputs.column(3));
    return {least, greatest};
}

/// By least squares, which unlike a mean of ratios is not thrown by a sum near zero.
void fitLayUpFactors(MillingModel& model, const CutList& cuts) {
    PlaneFit fit;
    for (const ReducedMillingCut* reduced : cuts) {
        for (const MillingBin& bin : reduced->bins) {
            if (!isClearOfEdges(model.cutter, reduced->cut, bin.angle_deg)) continue;
            fit.addBin(model.cutter, reduced->cut, bin, 2, [&](double tooth_deg) {
                const ToothForce sum = millingToothForce(model, reduced->cut, tooth_deg);
                return std::vector<ToothForce>{{sum.tangential_n, 0}, {0, sum.radial_n}};
            });
        }
    }
    if (!(fit.condition() <= kGreatestCondition))
        reject("the cuts on lay-ups are too narrow to fit the correction factors; add a slot");
    std::ranges::copy(fit.solve().coefficients, model.lay_up_factors.begin());
}

MillingRange rangeOf(const CutList& cuts, double MillingCut::*setting) {
    const auto [least, greatest] =
        std::ranges::minmax(cuts, {}, [&](const ReducedMillingCut* each) { return each->cut.*setting; });
    return {least->cut.*setting, greatest->cut.*setting};
}

}  // namespace

MillingModel fitModel(const MillingKind& kind, const MillingCutter& cutter, const CutList& cuts,
                      const MillingCalibrationOptions& options, const Progress& progress) {
    CutList single, lay_ups;
    for (const ReducedMillingCut* reduced : cuts)
        (plyShares(reduced->cut).size() == 1 ? single : lay_ups).push_back(reduced);
    const bool fibres = !cuts.front()->cut.plies_deg.empty(), follows_fibres = fibres && !single.empty();
    if (single.empty()) std::swap(single, lay_ups);

    MillingModel model{.kind = kind, .cutter = cutter};
    MillingEvidence evidence{.cuts = cuts.size(),
                             .simulated = std::ranges::any_of(cuts, &ReducedMillingCut::simulated),
                             .fibres = fibres,
                             .follows_fibres = follows_fibres,
                             .lay_up_fitted = !lay_ups.empty(),
                             .rpm = rangeOf(single, &MillingCut::rpm),
                             .feed_mm_tooth = rangeOf(single, &MillingCut::feed_mm_tooth),
                             .depth_mm = rangeOf(single, &MillingCut::depth_mm),
                             .cutter = cutter};
    if (kind.network) {
        evidence.chip_mm = fitNetwork(model, single, follows_fibres, options, progress);
    } else {
        evidence.chip_mm = {0, evidence.feed_mm_tooth.greatest};
        fitSeries(model, single, follows_fibres ? options.harmonics : 0);
    }
    model.evidence = evidence;
    if (!lay_ups.empty()) fitLayUpFactors(model, lay_ups);
    return model;
}

double constantFitError(const MillingCutter& cutter, const MillingCut& cut, const std::vector<MillingBin>& bins) {
    PlaneFit fit;
    for (const MillingBin& bin : bins)
        fit.addBin(cutter, cut, bin, 4, [&](double tooth_deg) { return seriesTerms(cut, tooth_deg, 1); });
    return fit.solve().residual_sum_of_squares;
}

}  // namespace swarf::milling
