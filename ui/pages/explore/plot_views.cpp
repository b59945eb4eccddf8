#include "ui/pages/explore/plot_views.h"

#include "ui/forms/setting_form.h"
#include "ui/pages/explore/profiler_plot.h"
#include "ui/plots/map_plot.h"
#include "ui/plots/sweep_plot.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

ProfilerView::ProfilerView() : plot_(new ProfilerPlot) {
    plot_->setObjectName("profiler");
    setParts(nullptr, scrolling(plot_));
    connect(plot_, &ProfilerPlot::dragged, this, [this](std::size_t input, double value) {
        if (!plot_->shows(state().models)) return;
        InputSetting setting = state().setting;
        setting[input] = value;
        emit settingWanted(setting);
    });
}

void ProfilerView::redraw() {
    runner().run(
        tr("Predicting"),
        [at = state()](const Progress&) { return profileModels(*at.models, at.setting, ProfilerPlot::kCurvePoints); },
        [this, at = state()](std::vector<ModelProfile> profiles) { plot_->showProfiles(at, std::move(profiles)); });
}

SweepView::SweepView()
    : response_(choiceThatRedraws("sweepResponse")),
      input_(choiceThatRedraws("sweepInput")),
      family_(choiceThatRedraws("sweepFamily")),
      plot_(new SweepPlot) {
    plot_->setObjectName("sweepPlot");
    setParts(row({labelFor(tr("Show"), response_), response_, labelFor(tr("against"), input_), input_,
                  labelFor(tr("with a curve for each"), family_), family_}),
             plot_);
}

void SweepView::takeModels() {
    Choices inputs = inputChoices(true);
    setChoices(*response_, responseChoices());
    setChoices(*input_, inputs, placeOfFeed(inputs));
    inputs.emplace(inputs.begin(), tr("model"), -1);
    setChoices(*family_, inputs);
}

void SweepView::redraw() {
    constexpr std::size_t kPoints = 101;
    const ModelSet& models = *state().models;
    SweepRequest request{chosenIndex(*response_).value_or(0), chosenIndex(*input_).value_or(0), state().setting};
    request.positions = sweepPositions(models.inputs()[request.input], kPoints);
    message().clear();
    if (const auto family = chosenIndex(*family_); family == request.input) {
        message().showMessage(Tone::Info,
                              tr("For a family of curves, choose another input than the one along the bottom."));
    } else if (family) {
        request.family_input = family;
        request.family_values = familyValues(models, *family);
    }
    const auto uses_input = [&](std::size_t model) { return models.uses(model, request.input); };
    if (std::ranges::none_of(models.responses()[request.response].models, uses_input)) {
        message().showMessage(
            Tone::Warning,
            tr("%1 is not an input of this model, so its effect is unknown, not zero.").arg(input_->currentText()));
    }
    runner().run(
        tr("Predicting"), [at = state(), request](const Progress&) { return sweepResponse(*at.models, request); },
        [this, at = state(), request](const std::vector<FamilyCurve>& curves) {
            plot_->showCurves(*at.models, request, curves, at.limits);
        });
}

MapView::MapView()
    : response_(choiceThatRedraws("mapResponse")),
      across_(choiceThatRedraws("mapAcross")),
      up_(choiceThatRedraws("mapUp")),
      plot_(new MapPlot) {
    plot_->setObjectName("mapPlot");
    setParts(row({labelFor(tr("Colour by"), response_), response_, labelFor(tr("across"), across_), across_,
                  labelFor(tr("up"), up_), up_}),
             column({plot_}));
    connect(plot_, &MapPlot::picked, this, [this](double x, double y) {
        const auto across = chosenIndex(*across_), up = chosenIndex(*up_);
        if (!across || !up || runner().isBusy()) return;  // the map on screen may be of other inputs
        InputSetting setting = state().setting;
        setting[*across] = snappedInputValue(state().models->inputs()[*across], x);
        setting[*up] = snappedInputValue(state().models->inputs()[*up], y);
        emit settingWanted(setting);
    });
}

void MapView::takeModels() {
    const Choices inputs = inputChoices(false);
    const int feed = placeOfFeed(inputs);
    setChoices(*response_, responseChoices());
    setChoices(*across_, inputs, feed);
    setChoices(*up_, inputs, feed > 0 ? feed - 1 : 1);
}

void MapView::redraw() {
    const auto across = chosenIndex(*across_), up = chosenIndex(*up_);
    plot_->setVisible(across && up && across != up);
    if (!across || !up || across == up) {
        return message().showMessage(
            Tone::Info, across_->count() < 2
                            ? tr("A map needs two inputs that hold numbers. Use the Sweep tab for this model.")
                            : tr("Choose two different inputs."));
    }
    const ResponseMapRequest request{
        chosenIndex(*response_).value_or(0), *across, *up, state().setting, state().limits, state().confidence};
    runner().run(
        tr("Mapping"),
        [models = state().models, request](const Progress& progress) {
            return mapResponse(*models, request, progress);
        },
        [this, models = state().models, request](ResponseMap map) {
            describeWindow(map.good_share, !request.limits.empty());
            plot_->showMap(*models, request, std::move(map));
        });
}

void MapView::describeWindow(double good_share, bool limited) {
    if (!limited) {
        message().showMessage(
            Tone::Info,
            tr("Add a limit on the left to see the window of good settings. Click the map to move the setting."));
    } else if (good_share == 0) {
        message().showMessage(
            Tone::Warning,
            tr("Nothing on this map is both tried and inside the limits. Move the other inputs, or use Best setting."));
    } else {
        message().showMessage(
            Tone::Good,
            tr("The window in plain colour, %1% of this map, is inside the limits and inside what was tried.")
                .arg(std::max(1, qRound(100 * good_share))));
    }
}

}  // namespace swarf::ui
