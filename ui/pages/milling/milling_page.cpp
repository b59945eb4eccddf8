#include "ui/pages/milling/milling_page.h"

#include <nlohmann/json.hpp>

#include "core/base/text.h"
#include "core/mechanics/milling/milling_simulation.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {
namespace {

constexpr const char* kMillingSettings = "milling";
enum MillingTab { ForcesTab, CoefficientsTab, EvidenceTab };

}  // namespace

MillingPage::MillingPage(Document& document) : Page(document) {
    setBody(controlsBeside(makeControls(), makeResults(), 320));
    connect(&tasks(), &TaskRunner::failed, this, [this](const QString& why) {
        banner().showMessage(Tone::Error, withoutFlags(why));
        banner().offer(tr("Check the cuts…"), [this] { askForCuts(); });
    });
}

MillingPage::State MillingPage::state() const {
    const Json* saved = document().project().settings(kMillingSettings);
    if (!saved) return {};
    const JsonView json(*saved, "the project's milling settings");
    return {millingModelFromJson(json["model"]), millingCutFromJson(json["cut"])};
}

void MillingPage::edit(const QString& merge_key, const std::function<void(State&)>& change) {
    attempt([&] {
        State edited = state();
        change(edited);
        checkMillingCut(edited.model.cutter, edited.cut);
        const Json json = {{"model", toJson(edited.model)}, {"cut", toJson(edited.cut)}};
        document().edit(
            tr("Change the milling model"), [&](Project& project) { project.setSettings(kMillingSettings, json); },
            merge_key.isEmpty() ? QString() : "milling " + merge_key);
    });
    requestRefresh();
}

QWidget* MillingPage::makeControls() {
    cut_form_ = new MillingCutForm(
        [this](const auto& change, const QString& name) { edit(name, [&](State& edited) { change(edited.cut); }); });
    const auto edit_cutter = [this](const auto& change, const QString& name) {
        edit(name, [&](State& edited) { change(edited.model.cutter); });
    };
    cutter_form_ = new ValueForm<MillingCutter>(edit_cutter);
    cutter_form_->addNumber(tr("Diameter"), "diameter", "mm", 0, 1000, &MillingCutter::diameter_mm);
    cutter_form_->addWhole(tr("Teeth"), "teeth", 1, 24, &MillingCutter::teeth);
    edge_form_ = new ValueForm<MillingCutter>(edit_cutter);
    edge_form_->addNumber(tr("Rake angle"), "rake", "°", -89, 89, &MillingCutter::rake_deg);
    edge_form_->addNumber(tr("Friction"), "friction", "", 0, 2, &MillingCutter::friction);

    const auto open = [this] {
        if (const auto path = askFileToOpen(this, tr("Load a milling model"), tr("Milling models (*.json)")))
            openModel(*path);
    };
    const auto save = [this] {
        attempt([this] {
            askAndSaveJson(banner(), tr("Save the milling model"), "milling model",
                           [model = state().model] { return toJson(model); });
        });
    };
    return column(
        {headingLabel(tr("Cut"), 1), cut_form_, headingLabel(tr("Cutter"), 1), cutter_form_,
         new FoldingSection(tr("Rake and friction"), edge_form_), headingLabel(tr("Model"), 1),
         mainButton(tr("Calibrate on recordings…"), "calibrate", [this] { askForCuts(); }),
         button(tr("Try it on simulated cuts"), "calibrateSimulated", [this] { calibrate({}, sampleMillingCuts); }),
         row({button(tr("Load model…"), "openModel", open), button(tr("Save model…"), "saveModel", save)}), nullptr});
}

QWidget* MillingPage::makeResults() {
    verdict_ = new Banner;
    verdict_->setObjectName("millingVerdict");
    figures_ = headingLabel({}, 1);
    burrs_ = plainLabel();
    plane_plot_ = new Plot;
    tooth_plot_ = new Plot;
    cutting_plot_ = new Plot;
    edge_plot_ = new Plot;
    pressing_plot_ = new PressingPlot;
    evidence_ = new MillingEvidenceView;
    QWidget* around = column({pressing_plot_, burrs_});
    around->setFixedWidth(290);
    tabs_ = tabBook("millingTabs");
    tabs_->addTab(row({column({plane_plot_, tooth_plot_}), around}), tr("Forces"));
    tabs_->addTab(column({cutting_plot_, edge_plot_}), tr("Coefficients"));
    tabs_->addTab(evidence_, tr("Held-out cuts"));
    connect(tabs_, &QTabWidget::currentChanged, this, &MillingPage::requestRefresh);
    connect(evidence_, &MillingEvidenceView::kindChosen, this, [this](std::size_t kind) {
        const MillingCandidate& candidate = calibration_->candidates[kind];
        edit("kind", [&](State& edited) {
            if (!candidate.model) throw InputError(candidate.problem);
            edited.model = *candidate.model;
        });
    });
    return column({verdict_, figures_, tabs_});
}

void MillingPage::openModel(const std::filesystem::path& path) {
    edit({}, [&](State& edited) {
        edited.model = readMillingModel(path);
        edited.cut = typicalMillingCut(edited.model);
    });
}

void MillingPage::askForCuts() {
    attempt([this] {
        const State now = state();
        if (RecordedCutsDialog(this, recorded_, now.model.cutter, now.cut).exec() != QDialog::Accepted) return;
        calibrate(now.model.cutter, [recorded = recorded_, cutter = now.model.cutter](const Progress& progress) {
            return reduceMillingSources(recorded.sources, cutter, recorded.options, recorded.settings, progress);
        });
    });
}

void MillingPage::calibrate(const MillingCutter& cutter,
                            std::function<std::vector<ReducedMillingCut>(const Progress&)> reduce) {
    banner().clear();
    tasks().run(
        tr("Calibrating"),
        [cutter, reduce = std::move(reduce)](const Progress& progress) {
            return calibrateMilling(cutter, reduce(progress.part(0, 0.2)), {}, progress.part(0.2, 1));
        },
        [this](MillingCalibration calibration) {
            calibration_ = std::make_shared<MillingCalibration>(std::move(calibration));
            edit({}, [&](State& edited) { edited = {calibration_->model, calibration_->cuts.front().cut}; });
            tabs_->setTabVisible(EvidenceTab, true);
            tabs_->setCurrentIndex(EvidenceTab);
        });
}

std::optional<std::size_t> MillingPage::candidateOf(const MillingModel& model) const {
    for (std::size_t i = 0; calibration_ && i < calibration_->candidates.size(); ++i) {
        const std::optional<MillingModel>& fitted = calibration_->candidates[i].model;
        if (fitted && fitted->kind.id == model.kind.id && fitted->evidence == model.evidence) return i;
    }
    return std::nullopt;
}

void MillingPage::showForces(const MillingRevolution& revolution, const QString& caption) {
    plane_plot_->reset({tr("Cutter rotation"), "°"}, {tr("On the workpiece"), "N"});
    plane_plot_->addLine(tr("Fx, along the feed"), revolution.angle_deg, revolution.fx_n, seriesColour(0));
    plane_plot_->addLine(tr("Fy, across it"), revolution.angle_deg, revolution.fy_n, seriesColour(1));
    const auto half = std::span(revolution.angle_deg).first(revolution.angle_deg.size() / 2);
    tooth_plot_->reset({tr("Tooth angle"), "°"}, {tr("On one tooth"), "N"});
    tooth_plot_->addLine(tr("Tangential"), half, revolution.tangential_n, seriesColour(0));
    tooth_plot_->addLine(tr("Radial"), half, revolution.radial_n, seriesColour(1));
    tooth_plot_->addLine(tr("Net cutting"), half, revolution.cutting_n, seriesColour(0), Qt::DashLine);
    tooth_plot_->addLine(tr("Pressing"), half, revolution.pressing_n, seriesColour(1), Qt::DashLine);
    pressing_plot_->showRevolution(revolution);
    burrs_->setText(qs(describeBurrArcs(revolution)));
    for (Plot* plot : std::initializer_list<Plot*>{plane_plot_, tooth_plot_, pressing_plot_}) {
        plot->addCaption(caption);
        plot->showKeepingZoom();
    }
}

void MillingPage::showCoefficients(const State& now, const QString& caption) {
    const Table curves = millingCoefficientTable(now.model, now.cut, 2);
    const Table points = toothReadingTable(
        now.model.cutter, candidateOf(now.model) ? calibration_->cuts : std::vector<ReducedMillingCut>());
    const std::string_view angle = "Fibre cutting angle";
    cutting_plot_->reset({qs(angle), "°"}, {tr("Cutting coefficient"), "MPa"});
    edge_plot_->reset({qs(angle), "°"}, {tr("Edge coefficient"), "N/mm"});
    for (Plot* plot : {cutting_plot_, edge_plot_}) {
        for (const int radial : {0, 1}) {
            const std::string name = std::string(plot == cutting_plot_ ? "KS" : "KB") + (radial ? 'r' : 't');
            plot->addPoints({}, points.column(angle).numbers, points.column(name).numbers,
                            withAlpha(seriesColour(radial), 0.35));
            plot->addLine(qs(name) + (radial ? tr(", radial") : tr(", tangential")), curves.column(angle).numbers,
                          curves.column(name).numbers, seriesColour(radial));
        }
        plot->addCaption(caption + (points.rowCount() > 0 ? tr("   (dots are from the cuts)") : QString()));
        plot->showKeepingZoom();
    }
}

void MillingPage::refresh() {
    showBody();
    const State now = state();
    const MillingModel& model = now.model;
    cut_form_->showCut(now.cut, model.cutter);
    cutter_form_->showValue(model.cutter);
    edge_form_->showValue(model.cutter);

    const MillingRevolution revolution = predictMilling(model, now.cut, 360);
    const bool simulated = model.evidence && model.evidence->simulated;
    QString verdict = qs(describeMillingModel(model));
    if (!revolution.cautions.empty())
        verdict += tr(" Take care: %1.").arg(inShownUnits(qs(join(revolution.cautions, "; "))));
    verdict_->showMessage(model.evidence && !simulated && revolution.cautions.empty() ? Tone::Info : Tone::Warning,
                          verdict);
    figures_->setText(tr("Peak force %1   ·   mean Fx %2, Fy %3   ·   torque %4   ·   power %5")
                          .arg(shownQuantity(revolution.peak_force_n, "N", 3),
                               shownQuantity(revolution.mean.x_n, "N", 3), shownQuantity(revolution.mean.y_n, "N", 3),
                               shownQuantity(revolution.mean_torque_nm, "N·m", 3),
                               shownQuantity(revolution.mean_power_kw, "kW", 2)));

    const std::optional<std::size_t> candidate = candidateOf(model);
    if (tabs_->isTabVisible(EvidenceTab) != candidate.has_value())
        tabs_->setTabVisible(EvidenceTab, candidate.has_value());
    const QString caption = !model.evidence ? tr("Uncalibrated") : simulated ? tr("Simulated") : QString();
    if (tabs_->currentIndex() == ForcesTab) showForces(revolution, caption);
    if (tabs_->currentIndex() == CoefficientsTab) showCoefficients(now, caption);
    if (tabs_->currentIndex() == EvidenceTab && candidate) evidence_->showCalibration(calibration_, *candidate);
}

void MillingPage::forgetProject() {
    recorded_ = {};
    calibration_.reset();
}

}  // namespace swarf::ui
