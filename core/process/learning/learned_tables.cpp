#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/parallel.h"
#include "core/process/grid_table.h"
#include "core/process/learning/learned_log.h"
#include "core/process/learning/wear_growth.h"

namespace swarf::drilling {
namespace {

std::vector<GridAxis> cutAxes(const LogFrame& frame, std::size_t speeds, std::size_t feeds) {
    return {{-frame.speedReach(), frame.speedReach(), speeds}, {-frame.feedReach(), frame.feedReach(), feeds}};
}

class TabulatedWear final : public WearLaw {
public:
    explicit TabulatedWear(const LearnedLog& learned) : wear_(learned.wear), tracked_(learned.tracked) {
        const std::vector<GridAxis> axes = cutAxes(*wear_->frame(), 25, 17);
        for (const std::size_t type : tracked_) {
            std::vector<std::vector<double>> by_node(kWearCells + 1);
            for (const GridTable::Point& point : GridTable::nodesOf(axes)) {
                const std::vector<double> ln_rates =
                    wear_->curve(type).lnRates(wear_->frame()->cutAt(point[0], point[1]));
                for (std::size_t node = 0; node <= kWearCells; ++node) by_node[node].push_back(ln_rates[node]);
            }
            for (std::vector<double>& values : by_node) ln_rates_.emplace_back(axes, std::move(values));
        }
    }

    Wear advance(const Wear& wear, Cut cut, double depth_mm) const override {
        const LogFrame& frame = *wear_->frame();
        const GridTable::Place place = ln_rates_.front().locate({frame.lnSpeed(cut), frame.lnFeed(cut)});
        Wear next{};
        for (std::size_t i = 0; i < tracked_.size(); ++i) {
            next[i] = growWear(wear[i], depth_mm, frame.topWearMm(tracked_[i]),
                               [&](std::size_t node) { return ln_rates_[i * (kWearCells + 1) + node].at(place); });
        }
        return next;
    }

    Wear bound(const Wear& wear) const override {
        Wear upper{};
        for (std::size_t i = 0; i < tracked_.size(); ++i) upper[i] = wear_->upperReading(tracked_[i], wear[i]);
        return upper;
    }

private:
    std::shared_ptr<const WearFits> wear_;
    std::vector<std::size_t> tracked_;
    std::vector<GridTable> ln_rates_;  // over the cut, by tracked type and node
};

/// Every wear type of a drill at one cut, as the lead type reaches each node of its axis.
std::vector<Wear> wearAlong(const WearFits& wear, Cut cut, std::size_t lead_type, const GridAxis& lead) {
    const std::vector<double> lead_rates = wear.curve(lead_type).lnRates(cut);
    std::vector<Wear> path(lead.nodes);
    for (std::size_t type = 0; type < wear.log().wear_names.size(); ++type) {
        const std::vector<double> ln_rates = wear.curve(type).lnRates(cut);
        const double top_mm = wear.frame()->topWearMm(type);
        for (std::size_t step = 0; step < lead.nodes; ++step) {
            const double depth_mm = depthToWear(lead.at(step), lead.greatest, lead_rates);
            path[step][type] =
                std::min(top_mm, growWear(0, depth_mm, top_mm, [&](std::size_t node) { return ln_rates[node]; }));
        }
    }
    return path;
}

/// Holds logarithms over the cut and one tracked wear type, the lead. At each node the other wear types are what they
/// would be had the drill got there at this one cut. A plan's changing cuts take them only a little way from that, so
/// for those that are tracked a slope corrects for the difference.
class TabulatedOutput final : public OutputLaw {
public:
    TabulatedOutput(const LearnedLog& learned, const OutputFit& fit, const Progress& progress)
        : frame_(learned.wear->frame()), origin_(fit.response().origin) {
        for (std::size_t slot = 0; slot < learned.tracked.size(); ++slot) {
            if (std::ranges::count(fit.recipe().wear_types, learned.tracked[slot]) > 0) other_slots_.push_back(slot);
        }
        if (!other_slots_.empty()) {
            lead_slot_ = other_slots_.front();
            other_slots_.erase(other_slots_.begin());
        }
        std::vector<GridAxis> axes = cutAxes(*frame_, 33, 13);
        const std::vector<GridTable::Point> cuts = GridTable::nodesOf(axes);
        const GridAxis lead = axes.emplace_back(GridAxis{0, frame_->topWearMm(learned.tracked[lead_slot_]), 25});
        std::vector<double> expected(cuts.size() * lead.nodes), upper = expected, lower = expected;
        std::vector<std::vector<double>> slopes(other_slots_.size(), expected);
        parallelFor(cuts.size(), [&](std::size_t i) {
            progress.throwIfStopped();
            const Cut cut = frame_->cutAt(cuts[i][0], cuts[i][1]);
            const std::vector<Wear> path = wearAlong(*learned.wear, cut, learned.tracked[lead_slot_], lead);
            for (std::size_t step = 0, node = i * lead.nodes; step < lead.nodes; ++step, ++node) {
                double offset = 0;
                for (std::size_t other = 0; other < slopes.size(); ++other) {
                    const std::size_t type = learned.tracked[other_slots_[other]];
                    slopes[other][node] = slopeOf(fit, cut, path[step], type);
                    offset += slopes[other][node] * path[step][type];
                }
                const auto [value, above, below] = fit.estimates(cut, path[step]);
                expected[node] = std::log(value) - offset;
                upper[node] = std::log(above) - offset;
                lower[node] = std::log(below) - offset;
            }
        });
        expected_ = GridTable(axes, std::move(expected));
        upper_ = GridTable(axes, std::move(upper));
        lower_ = GridTable(axes, std::move(lower));
        for (std::vector<double>& values : slopes) slopes_.emplace_back(axes, std::move(values));
    }

    double expected(const FormulaInputs& inputs) const override { return valueIn(expected_, inputs); }
    double bound(const FormulaInputs& likely, const FormulaInputs& /*worst*/, Estimate side) const override {
        return valueIn(side == Estimate::Upper ? upper_ : lower_, likely);
    }

private:
    double valueIn(const GridTable& table, const FormulaInputs& inputs) const {
        const GridTable::Place place =
            table.locate({frame_->lnSpeed(inputs.cut), frame_->lnFeed(inputs.cut), inputs.wear[lead_slot_]});
        double logarithm = table.at(place);
        for (std::size_t i = 0; i < slopes_.size(); ++i)
            logarithm += slopes_[i].at(place) * inputs.wear[other_slots_[i]];
        return origin_ + std::exp(std::clamp(logarithm, -30.0, 30.0));
    }

    double slopeOf(const OutputFit& fit, Cut cut, const Wear& wear_mm, std::size_t type) const {
        const double reach_mm = 0.1 * frame_->greatestWearMm(type);
        Wear less = wear_mm, more = wear_mm;
        less[type] = std::max(0.0, less[type] - reach_mm);
        more[type] += reach_mm;
        return std::log(fit.expected(cut, more) / fit.expected(cut, less)) / (more[type] - less[type]);
    }

    std::shared_ptr<const LogFrame> frame_;
    double origin_;
    std::size_t lead_slot_ = 0;
    std::vector<std::size_t> other_slots_;
    GridTable expected_, upper_, lower_;
    std::vector<GridTable> slopes_;
};

}  // namespace

std::unique_ptr<const WearLaw> tabulateWear(const LearnedLog& learned) {
    return std::make_unique<TabulatedWear>(learned);
}

std::unique_ptr<const OutputLaw> tabulateOutput(const LearnedLog& learned, std::size_t output,
                                                const Progress& progress) {
    return std::make_unique<TabulatedOutput>(learned, *learned.outputs[output], progress);
}

}  // namespace swarf::drilling
