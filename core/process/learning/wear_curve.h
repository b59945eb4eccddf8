#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "core/process/learning/mixed_model.h"
#include "core/process/learning/terms.h"
#include "core/process/wear_log.h"

namespace swarf::drilling {

/// In the order of kWearShapes.
enum class WearShape { Flexible, Common, Straight };

struct WearForecast {
    double wear_mm = 0;
    double variance = 0;  // of a new drill's true wear, in mm²
};

/// How one wear type grows:
///
///     ln(dw/dl) = a power law in speed and feed per revolution + smooth departures from it
///                 + a smooth curve in w (run-in, steady and final phases) + its change with the setting
///                 + an effect of the drill
///
/// It is fitted by Gauss-Newton to the integrated wear, since differences of noisy readings say little.
class WearCurve {
public:
    /// Learns from the drills marked in `training`.
    WearCurve(const WearLog& log, std::shared_ptr<const LogFrame> frame, std::size_t type, WearShape shape,
              const std::vector<bool>& training);

    /// At each reading, as if this were a new drill of which only the settings are known.
    std::vector<WearForecast> forecast(const LoggedDrill& drill) const;
    /// At each reading of a drill that was learned from, with its own effect.
    const std::vector<double>& smoothed(std::size_t drill) const { return smoothed_[drill]; }

    /// The log of the rate at each node.
    std::vector<double> lnRates(Cut cut) const;
    /// The wear `deviations` standard deviations above the expected one, at each node of the expected.
    std::vector<double> upperWear(Cut cut, double deviations) const;
    double readingVariance(double wear_mm) const;
    /// Of the drill-to-drill scatter of the rate, as a share.
    double drillScatter() const;
    /// Rows of the table that lie so far off the curve that they were given little weight.
    const std::vector<std::size_t>& outliers() const { return outliers_; }

private:
    struct Track;
    struct Linearised;

    void fillTerms(Terms& terms, Cut cut, double wear_mm) const;
    Matrix termsAtNodes(Cut cut) const;
    Track track(const LoggedDrill& drill, std::span<const double> coefficients, double effect) const;
    Linearised linearise(const WearLog& log, const std::vector<bool>& training, std::span<const double> coefficients,
                         std::span<const double> effects) const;
    void guess(const WearLog& log, const std::vector<bool>& training);
    void refine(const WearLog& log, const std::vector<bool>& training);
    std::vector<double> reweigh(const Linearised& at);

    std::shared_ptr<const LogFrame> frame_;
    std::size_t type_;
    WearShape shape_;
    MixedPrior prior_;
    MixedFit fit_;
    double noise_growth_ = 0;  // readings of the greatest wear have 1 + this times the variance of those of none
    std::vector<std::vector<double>> smoothed_;
    std::vector<std::size_t> outliers_;
};

}  // namespace swarf::drilling
