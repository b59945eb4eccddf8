#include "core/process/learning/wear_fits.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/base/parallel.h"
#include "core/numerics/distributions.h"
#include "core/process/learning/learning_options.h"
#include "core/process/learning/wear_growth.h"

namespace swarf::drilling {

std::vector<OutputRow> FoldReadings::trainingRows() const {
    std::vector<OutputRow> kept = rows;
    std::erase_if(kept, [this](const OutputRow& row) { return !training[row.drill]; });
    return kept;
}

std::vector<double> heldOutMeans(const std::vector<FoldReadings>& folds, const std::vector<double>& values) {
    std::vector<double> means(values.size(), kMissing);
    for (const FoldReadings& fold : folds) {
        std::vector<double> known;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (fold.training[fold.rows[i].drill] && !std::isnan(values[i])) known.push_back(values[i]);
        }
        const double mean = known.empty() ? kMissing : sampleMean(known);
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (!fold.training[fold.rows[i].drill]) means[i] = mean;
        }
    }
    return means;
}

WearFits::WearFits(WearLog log, const std::vector<WearShape>& shapes, const Deviations& deviations,
                   const Progress& progress)
    : log_(std::move(log)), frame_(std::make_shared<LogFrame>(log_)), deviations_(deviations) {
    std::vector<std::vector<bool>> trainings = foldsByDrill(log_);
    trainings.emplace_back(log_.drills.size(), true);
    const std::size_t types = shapes.size();
    std::vector<std::optional<WearCurve>> fitted(trainings.size() * types);
    progress.report(0, "Fitting wear curves");
    parallelFor(fitted.size(), [&](std::size_t i) {
        progress.throwIfStopped();
        fitted[i].emplace(log_, frame_, i % types, shapes[i % types], trainings[i / types]);
    });
    std::vector<std::vector<HeldOutMiss>> misses(types);
    for (std::size_t fold = 0; fold < trainings.size(); ++fold) {
        curves_.clear();
        for (std::size_t type = 0; type < types; ++type) curves_.push_back(std::move(*fitted[fold * types + type]));
        folds_.push_back(readingsOf(curves_, trainings[fold], misses));
    }
    whole_ = std::move(folds_.back());
    folds_.pop_back();
    for (std::size_t type = 0; type < types; ++type) {
        margins_mm_.push_back(marginsAtNodes(type, spreadFactor(misses[type], log_.drills.size())));
    }
}

FoldReadings WearFits::readingsOf(const std::vector<WearCurve>& curves, const std::vector<bool>& training,
                                  std::vector<std::vector<HeldOutMiss>>& misses) const {
    FoldReadings fold{training, {}, {}};
    for (std::size_t drill = 0; drill < log_.drills.size(); ++drill) {
        const std::vector<WearReading>& readings = log_.drills[drill].readings;
        const std::size_t first = fold.rows.size();
        for (const WearReading& reading : readings)
            fold.rows.push_back({reading.cut, {}, reading.outputs, drill, reading.row});
        fold.upper_wear_mm.resize(fold.rows.size());
        for (std::size_t type = 0; type < curves.size(); ++type) {
            if (training[drill]) {
                for (std::size_t i = 0; i < readings.size(); ++i)
                    fold.rows[first + i].wear_mm[type] = curves[type].smoothed(drill)[i];
                continue;
            }
            const std::vector<WearForecast> forecasts = curves[type].forecast(log_.drills[drill]);
            for (std::size_t i = 0; i < readings.size(); ++i) {
                const auto [wear_mm, variance] = forecasts[i];
                fold.rows[first + i].wear_mm[type] = wear_mm;
                fold.upper_wear_mm[first + i][type] = wear_mm + std::sqrt(variance);
                const double error = readings[i].wear_mm[type] - wear_mm;
                if (readings[i].hole > 0 && !std::isnan(error))
                    misses[type].push_back({error, variance, curves[type].readingVariance(wear_mm)});
            }
        }
    }
    return fold;
}

/// The root mean square over a grid of covered cuts.
std::vector<double> WearFits::marginsAtNodes(std::size_t type, double factor) const {
    const CoveredRegion region(frame_->tried(), {});
    const std::vector<double> shares{0, 0.2, 0.5, 0.8, 1};
    std::vector<double> margins_mm(kWearCells + 1);
    for (const double speed_share : shares) {
        const double rpm = std::lerp(region.rpm().least, region.rpm().greatest, speed_share);
        const CoveredRange feeds = region.feedMmRevAt(rpm);
        for (const double feed_share : shares) {
            const Cut cut{rpm, rpm * std::lerp(feeds.least, feeds.greatest, feed_share)};
            const std::vector<double> upper_mm = curves_[type].upperWear(cut, factor * deviations_.model);
            for (std::size_t node = 0; node <= kWearCells; ++node)
                margins_mm[node] += std::pow(upper_mm[node] - wearAtNode(node, frame_->topWearMm(type)), 2);
        }
    }
    for (double& margin_mm : margins_mm) margin_mm = std::sqrt(margin_mm) / static_cast<double>(shares.size());
    return margins_mm;
}

double WearFits::coveredWearMm(std::size_t type) const {
    const std::vector<double> wear_mm = measured(type);
    double greatest_mm = 1e-5;
    for (std::size_t i = 0; i < wear_mm.size(); ++i) {
        if (wear_mm[i] > greatest_mm && std::ranges::count(curves_[type].outliers(), whole_.rows[i].table_row) == 0)
            greatest_mm = wear_mm[i];
    }
    return greatest_mm;
}

FoldReadings WearFits::withMeasuredWear(FoldReadings fold) const {
    for (std::size_t type = 0; type < curves_.size(); ++type) {
        const std::vector<double> wear_mm = measured(type);
        for (std::size_t i = 0; i < wear_mm.size(); ++i) {
            if (!std::isnan(wear_mm[i])) fold.rows[i].wear_mm[type] = wear_mm[i];
        }
    }
    return fold;
}

std::vector<double> WearFits::measured(std::size_t type) const {
    std::vector<double> wear_mm;
    for (const LoggedDrill& drill : log_.drills) {
        for (const WearReading& reading : drill.readings) wear_mm.push_back(reading.wear_mm[type]);
    }
    return wear_mm;
}

std::vector<double> WearFits::heldOut(std::size_t type) const {
    std::vector<double> wear_mm(whole_.rows.size(), kMissing);
    for (const FoldReadings& fold : folds_) {
        for (std::size_t i = 0; i < wear_mm.size(); ++i) {
            // That a new drill has no wear is no prediction.
            if (!fold.training[fold.rows[i].drill] && fold.rows[i].wear_mm[type] > 0)
                wear_mm[i] = fold.rows[i].wear_mm[type];
        }
    }
    return wear_mm;
}

bool WearFits::foreseeable(std::size_t type) const {
    const std::vector<double> wear_mm = measured(type);
    return rmseOf(heldOut(type), wear_mm).value_or(0) <=
           kLearning.held_out.foreseeable_ratio * rmseOf(heldOutMeans(folds_, wear_mm), wear_mm).value_or(0);
}

double WearFits::upperTrueWear(std::size_t type, double wear_mm) const {
    const WearCell cell(wear_mm, frame_->topWearMm(type));
    const std::vector<double>& margins_mm = margins_mm_[type];
    return wear_mm + margins_mm[cell.node] + cell.share * (margins_mm[cell.node + 1] - margins_mm[cell.node]);
}

double WearFits::upperReading(std::size_t type, double wear_mm) const {
    const double margin_mm = upperTrueWear(type, wear_mm) - wear_mm;
    return wear_mm + std::sqrt(margin_mm * margin_mm +
                               deviations_.scatter * deviations_.scatter * curves_[type].readingVariance(wear_mm));
}

}  // namespace swarf::drilling
