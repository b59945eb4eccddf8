#include "core/mechanics/milling/milling_calibration.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <iterator>
#include <span>

#include "core/base/message.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/mechanics/milling/milling_fits.h"
#include "core/mechanics/milling/milling_forces.h"
#include "core/signal/file_notes.h"

namespace swarf {
namespace milling {
namespace {

constexpr std::size_t kMostFolds = 5;
constexpr double kClearlyBetter = 0.9;

/// Σ|error| / Σ|recorded|.
class RelativeError {
public:
    void add(double error, double recorded) {
        errors_ += std::abs(error);
        sizes_ += std::abs(recorded);
    }
    std::optional<double> share() const { return sizes_ > 0 ? std::optional(errors_ / sizes_) : std::nullopt; }

private:
    double errors_ = 0, sizes_ = 0;
};

void addForceError(RelativeError& error, const PlaneForce& predicted, const PlaneForce& recorded) {
    error.add(std::hypot(predicted.x_n - recorded.x_n, predicted.y_n - recorded.y_n),
              std::hypot(recorded.x_n, recorded.y_n));
}

MillingErrors meanErrors(const std::vector<MillingCheck>& checks) {
    const auto mean = [&](auto MillingErrors::*which) {
        RelativeError sum;
        for (const MillingCheck& check : checks) {
            if (const std::optional<double> error = check.errors.*which) sum.add(*error, 1);
        }
        return sum.share();
    };
    return {mean(&MillingErrors::mean).value_or(0), mean(&MillingErrors::waveform).value_or(0),
            mean(&MillingErrors::tangential), mean(&MillingErrors::radial)};
}

/// Repeats of one cut share a fold, or a model would be tested on what it has seen.
std::vector<std::size_t> foldsOf(const std::vector<ReducedMillingCut>& cuts) {
    std::vector<MillingCut> distinct;
    std::vector<std::size_t> folds;
    for (const ReducedMillingCut& reduced : cuts) {
        const std::size_t index = std::ranges::find(distinct, reduced.cut) - distinct.begin();
        if (index == distinct.size()) distinct.push_back(reduced.cut);
        folds.push_back(index % kMostFolds);
    }
    return folds;
}

struct FoldFit {
    std::optional<MillingModel> model;
    Message problem;
};

/// `fits` holds a model without each fold, then one of all the cuts.
MillingCandidate candidateFrom(const MillingKind& kind, std::span<const FoldFit> fits,
                               const std::vector<ReducedMillingCut>& cuts, const std::vector<std::size_t>& folds) {
    MillingCandidate candidate{.kind = kind, .model = fits.back().model, .problem = fits.back().problem};
    if (!candidate.model) return candidate;
    for (std::size_t i = 0; i < cuts.size(); ++i) {
        const std::optional<MillingModel>& without = fits[folds[i]].model;
        if (!without) {
            candidate.held_out.clear();
            candidate.problem = "too few different cuts to hold one out";
            return candidate;
        }
        candidate.held_out.push_back(checkMillingModel(*without, cuts[i]));
    }
    const MillingErrors& errors = candidate.errors.emplace(meanErrors(candidate.held_out));
    if (std::optional<MillingEvidence>& evidence = candidate.model->evidence) {
        evidence->held_out_mean_error = errors.mean;
        evidence->held_out_waveform_error = errors.waveform;
    }
    return candidate;
}

void choose(MillingCalibration& calibration) {
    const MillingCandidate* best = nullptr;
    for (const MillingCandidate& candidate : calibration.candidates) {
        if (!candidate.model) continue;
        if (best &&
            !(best->errors && candidate.errors && candidate.errors->waveform < kClearlyBetter * best->errors->waveform))
            continue;
        best = &candidate;
        calibration.model = *candidate.model;
    }
    // Where the series cannot separate its terms, another kind would only hide that.
    if (!calibration.candidates.front().model) throw InputError(calibration.candidates.front().problem);
    calibration.chosen = best - calibration.candidates.data();
}

void appendRow(Table& table, const std::string& name, std::initializer_list<double> numbers) {
    auto column = table.columns.begin();
    column->numbers.push_back(kMissing);
    column->texts.push_back(name);
    for (const double number : numbers) (++column)->numbers.push_back(number);
}

}  // namespace
}  // namespace milling

MillingCheck checkMillingModel(const MillingModel& model, const ReducedMillingCut& reduced) {
    MillingCheck check{.predicted_mean = predictMilling(model, reduced.cut).mean};
    milling::RelativeError mean, waveform, tangential, radial;
    milling::addForceError(mean, check.predicted_mean, reduced.mean);
    for (const MillingBin& bin : reduced.bins) {
        milling::addForceError(
            waveform, check.predicted.emplace_back(millingLoadAt(model, reduced.cut, bin.angle_deg).force), bin.force);
    }
    for (const auto& [angle_deg, recorded] : toothReadings(model.cutter, reduced)) {
        const ToothForce predicted = millingToothForce(model, reduced.cut, angle_deg);
        tangential.add(predicted.tangential_n - recorded.tangential_n, recorded.tangential_n);
        radial.add(predicted.radial_n - recorded.radial_n, recorded.radial_n);
    }
    check.errors = {mean.share().value_or(1), waveform.share().value_or(1), tangential.share(), radial.share()};
    return check;
}

MillingCalibration calibrateMilling(const MillingCutter& cutter, std::vector<ReducedMillingCut> cuts,
                                    const MillingCalibrationOptions& options, const Progress& progress) {
    if (cuts.empty()) reject("there is no cut to calibrate on; add recordings at two feeds or more");
    for (const ReducedMillingCut& reduced : cuts) {
        if (reduced.cut.plies_deg.empty() != cuts.front().cut.plies_deg.empty()) {
            reject("{} and {}: one has plies and the other has none; calibrate on one material at a time",
                   printable(cuts.front().name), printable(reduced.name));
        }
    }
    std::vector<MillingKind> kinds;
    std::ranges::copy_if(kMillingKinds, std::back_inserter(kinds),
                         [&](const MillingKind& kind) { return options.kind.empty() || kind.id == options.kind; });
    if (kinds.empty()) reject("{} is no kind of milling model; try fourier or network", inQuotes(options.kind));

    const std::vector<std::size_t> folds = milling::foldsOf(cuts);
    const std::size_t fits_per_kind = std::ranges::max(folds) + 2;
    std::vector<milling::FoldFit> fits(kinds.size() * fits_per_kind);
    std::atomic<int> done = 0;
    parallelFor(fits.size(), [&](std::size_t job) {
        progress.throwIfStopped();
        std::vector<const ReducedMillingCut*> seen;
        for (std::size_t i = 0; i < cuts.size(); ++i) {
            if (folds[i] != job % fits_per_kind) seen.push_back(&cuts[i]);
        }
        try {
            if (!seen.empty())
                fits[job].model =
                    milling::fitModel(kinds[job / fits_per_kind], cutter, seen, options, progress.silent());
        } catch (const InputError& error) {
            fits[job].problem = messageOf(error);
        }
        progress.report(++done / static_cast<double>(fits.size()), "Fitting and testing the models");
    });
    MillingCalibration calibration{.cuts = std::move(cuts)};
    for (std::size_t k = 0; k < kinds.size(); ++k) {
        calibration.candidates.push_back(milling::candidateFrom(
            kinds[k], std::span(fits).subspan(k * fits_per_kind, fits_per_kind), calibration.cuts, folds));
    }
    milling::choose(calibration);
    return calibration;
}

std::vector<Message> millingNotes(const MillingCalibration& calibration) {
    FileNotes notes;
    for (const ReducedMillingCut& reduced : calibration.cuts) notes.add(reduced.name, reduced.notes);
    for (const MillingCandidate& candidate : calibration.candidates) {
        if (!candidate.problem.empty()) notes.add(candidate.kind.label, {candidate.problem});
    }
    return notes.lines();
}

Table millingComparisonTable(const MillingCalibration& calibration) {
    Table table{
        .name = "Milling models",
        .columns = {{"Model"}, {"Mean error", "%"}, {"Waveform error", "%"}, {"Ft error", "%"}, {"Fr error", "%"}}};
    for (const MillingCandidate& candidate : calibration.candidates) {
        const MillingErrors errors = candidate.errors.value_or(MillingErrors{kMissing, kMissing});
        milling::appendRow(table, std::string(candidate.kind.label),
                           {100 * errors.mean, 100 * errors.waveform, 100 * errors.tangential.value_or(kMissing),
                            100 * errors.radial.value_or(kMissing)});
    }
    return table;
}

Table millingCutTable(const MillingCalibration& calibration, std::size_t candidate) {
    Table table{.name = "Milling cuts",
                .columns = {{"Cut"},
                            {"Feed", "mm/tooth"},
                            {"True speed", "rpm"},
                            {"Mean error", "%"},
                            {"Waveform error", "%"},
                            {"Mean Fx", "N"},
                            {"Predicted Fx", "N"},
                            {"Mean Fy", "N"},
                            {"Predicted Fy", "N"}}};
    const std::vector<MillingCheck>& checks = calibration.candidates[candidate].held_out;
    for (const ReducedMillingCut& reduced : calibration.cuts) {
        const MillingCheck check =
            checks.empty() ? MillingCheck{{}, {kMissing, kMissing}, {kMissing, kMissing}} : checks[table.rowCount()];
        milling::appendRow(
            table, printable(reduced.name),
            {reduced.cut.feed_mm_tooth, reduced.true_rpm, 100 * check.errors.mean, 100 * check.errors.waveform,
             reduced.mean.x_n, check.predicted_mean.x_n, reduced.mean.y_n, check.predicted_mean.y_n});
    }
    return table;
}

}  // namespace swarf
