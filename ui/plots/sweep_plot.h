#pragma once

#include <vector>

#include "core/analysis/sweep.h"
#include "ui/plots/model_plot.h"

namespace swarf::ui {

/// A response against one input: a curve and its 95% band for each model and each value of a family, with the trials,
/// the limits, and where the models extrapolate.
class SweepPlot : public ModelPlot {
public:
    void showCurves(const ModelSet& models, const SweepRequest& request, const std::vector<FamilyCurve>& curves,
                    const std::vector<SettingLimit>& limits);

private:
    void addCurve(const FamilyCurve& curve, const QString& name, const QColor& colour, bool is_text, double opacity);
    void addTrials(const ModelSet& models, const SweepRequest& request, std::span<const std::size_t> in_view);
};

}  // namespace swarf::ui
