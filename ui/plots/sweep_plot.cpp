#include "ui/plots/sweep_plot.h"

#include <array>

#include "ui/widgets/labels.h"
#include "ui/widgets/theme.h"

namespace swarf::ui {
namespace {

QString curveName(const ModelSet& models, const SweepRequest& request, const FamilyCurve& curve) {
    QString model = qs(models.label(curve.model));
    if (!request.family_input || !curve.family_value) return model;
    const ModelInput& input = models.inputs()[*request.family_input];
    const QString member = qs(input.name) + ' ' + shownInputValue(input, *curve.family_value);
    return models.responses()[request.response].models.size() > 1 ? member + ", " + model : member;
}

}  // namespace

void SweepPlot::showCurves(const ModelSet& models, const SweepRequest& request, const std::vector<FamilyCurve>& curves,
                           const std::vector<SettingLimit>& limits) {
    const ModelInput& input = models.inputs()[request.input];
    const ModelResponse& response = models.responses()[request.response];
    reset({qs(input.name), input.unit}, {qs(response.name), response.unit});
    setInputTicker(*xAxis, input, 6);

    for (std::size_t i = 0; i < curves.size(); ++i) {
        addCurve(curves[i], curveName(models, request, curves[i]), seriesColour(static_cast<int>(i)),
                 input.isCategorical(), 1 / static_cast<double>(curves.size()));
    }
    const std::array in_view{request.input, request.family_input.value_or(request.input)};
    addTrials(models, request, in_view);
    for (const SettingLimit& limit : limits) {
        if (limit.variable == SetVariable{false, request.response}) {
            addLimit(limit.is_greatest ? tr("At most") : tr("At least"), limit.value);
        } else if (limit.variable == SetVariable{true, request.input}) {
            addMark(limit.value, limitColour(), Qt::DashLine);
        }
    }
    const bool extrapolates =
        std::ranges::any_of(curves, [](const FamilyCurve& curve) { return !curve.extrapolatedStretches().empty(); });
    setFootnote(tr("Bands hold 95% of new measurements. ") +
                (extrapolates ? tr("Grey, with the curve dotted: outside what was tried. ") : QString()) +
                conditions(models, request.response, request.setting, in_view));
    showKeepingZoom();
    if (input.isCategorical() && !isZoomed()) xAxis->setRange(-0.3, input.greatest + 0.3);
}

void SweepPlot::addCurve(const FamilyCurve& curve, const QString& name, const QColor& colour, bool is_text,
                         double opacity) {
    std::vector<double> tried;
    for (const Prediction& each : curve.predictions) {
        tried.push_back(each.extrapolated ? kMissing : each.value);
    }
    addBand(name, curve.x, curve.figures(&Prediction::low), curve.figures(&Prediction::high), colour);
    graph()->removeFromLegend();
    graph()->setBrush(withAlpha(colour, 0.2 * std::sqrt(opacity)));

    const std::vector<SweepCurve::Stretch> untried = curve.extrapolatedStretches();
    if (!untried.empty())
        addLine(tr("%1, with extrapolation").arg(name), curve.x, curve.figures(&Prediction::value), colour, Qt::DotLine)
            ->removeFromLegend();
    for (const auto& [from, to] : untried) addShade(from, to, {})->setBrush(withAlpha(Qt::gray, 0.25 * opacity));
    QCPGraph* line = addLine(name, curve.x, tried, colour);
    if (is_text) line->setScatterStyle(QCPScatterStyle(QCPScatterStyle::ssSquare, colour, colour, 7));
}

void SweepPlot::addTrials(const ModelSet& models, const SweepRequest& request, std::span<const std::size_t> in_view) {
    struct Points {
        std::vector<double> x, y;
    };
    // Those run near the setting, by the curve of the family that is nearest; then all the others.
    std::vector<Points> near(std::max<std::size_t>(1, request.family_values.size()));
    Points far;
    for (const MeasuredTrial& trial : models.trials(request.response)) {
        if (std::isnan(trial.setting[request.input])) continue;
        std::size_t member = 0;
        if (request.family_input && !request.family_values.empty()) {
            member = nearestStep(request.family_values, trial.setting[*request.family_input]);
        }
        Points& points = trialNearness(models, trial, request.setting, in_view) > 0.5 ? near[member] : far;
        points.x.push_back(trial.setting[request.input]);
        points.y.push_back(trial.measured);
    }
    const QColor ink = palette().color(QPalette::Text);
    if (!far.x.empty())
        addPoints(tr("Trials at other settings"), far.x, far.y, withAlpha(ink, 0.55), QCPScatterStyle::ssCircle);
    bool in_legend = false;
    for (std::size_t i = 0; i < near.size(); ++i) {
        if (near[i].x.empty()) continue;
        QCPGraph* points = addPoints(tr("Trials near this setting"), near[i].x, near[i].y,
                                     request.family_input ? seriesColour(static_cast<int>(i)) : ink);
        if (std::exchange(in_legend, true)) points->removeFromLegend();
    }
}

}  // namespace swarf::ui
