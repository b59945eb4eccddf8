#include "ui/pages/milling/milling_page.h"

#include "core/base/text.h"
#include "core/mechanics/milling/milling_simulation.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {
namespace {

enum MillingTab { ForcesTab, CoefficientsTab, EvidenceTab };

}  // namespace

MillingPage::MillingPage(Document& document) : CompositePage(document, "milling model") {
    setBody(controlsBeside(makeControls(), makeResults(), 320));
    connect(&tasks(), &TaskRunner::failed, this,
            [this] { banner().offer(tr("Check the cuts…"), [this] { askForCuts(); }); });
}

QWidget* MillingPage::makeControls() {
    cut_form_ = new MillingCutForm([this](const auto& change, const QString& name) {
        edit([&](MillingState& edited) { change(edited.setting); }, name);
    });
    const auto edit_cutter = [this](const auto& change, const QString& name) {
        edit([&](MillingState& edited) { change(edited.model.cutter); }, name);
    };
    cutter_form_ = new ValueForm<MillingCutter>(edit_cutter);
    cutter_form_->addNumber(tr("Diameter"), "diameter", "mm", 0, 1000, &MillingCutter::diameter_mm);
    cutter_form_->addWhole(tr("Teeth"), "teeth", 1, 24, &MillingCutter::teeth);
    edge_form_ = new ValueForm<MillingCutter>(edit_cutter);
    edge_form_->addNumber(tr("Rake angle"), "rake", "°", -89, 89, &MillingCutter::rake_deg);
    edge_form_->addNumber(tr("Friction"), "friction", "", 0, 2, &MillingCutter::friction);

    return column({headingLabel(tr("Cut"), 1), cut_form_, headingLabel(tr("Cutter"), 1), cutter_form_,
                   new FoldingSection(tr("Rake and friction"), edge_form_), headingLabel(tr("Model"), 1),
                   mainButton(tr("Calibrate on recordings…"), "calibrate", [this] { askForCuts(); }),
                   button(tr("Try it on simulated cuts"), "calibrateSimulated", [this] { calibrate({}, {}); }),
                   makeFileButtons(), nullptr});
}

QWidget* MillingPage::makeResults() {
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
        edit(
            [&](MillingState& edited) {
                if (!candidate.model) throw InputError(candidate.problem);
                edited.model = *candidate.model;
            },
            "kind");
    });
    return column({verdict(), figures_, tabs_});
}

void MillingPage::askForCuts() {
    attempt([this] {
        MillingState now = state();
        const TableEntry* table = findEntry(document().project().tables(), now.sources["table"].id);
        if (table && (table->id != list_.id || table->stamp != list_.stamp)) {
            recorded_.sources = listed_ = millingSourcesIn(*table->value, {}, now.model.cutter);
            list_ = {table->id, table->stamp};
        }
        if (RecordedCutsDialog(this, recorded_, now.model.cutter, now.setting).exec() == QDialog::Accepted)
            calibrate(now.model.cutter, recorded_);
    });
}

void MillingPage::calibrate(const MillingCutter& cutter, const RecordedCuts& recorded) {
    banner().clear();
    const auto work = [cutter, recorded](const Progress& progress) {
        const Progress reading = progress.part(0, 0.2);
        auto cuts = recorded.sources.empty()
                        ? sampleMillingCuts(reading)
                        : reduceMillingSources(recorded.sources, cutter, recorded.options, recorded.settings, reading);
        return calibrateMilling(cutter, std::move(cuts), {}, progress.part(0.2, 1));
    };
    tasks().run(tr("Calibrating"), work, [this, sources = recorded.sources](MillingCalibration calibration) {
        calibration_ = std::make_shared<MillingCalibration>(std::move(calibration));
        editWithProject([&](MillingState& edited, Project& project) {
            edited = {calibration_->model, calibration_->cuts.front().cut};
            if (sources.empty()) return;
            if (sources != listed_ || !findEntry(project.tables(), list_.id)) {
                Table table = millingSourcesTable(listed_ = sources);
                table.simulated = isSimulated(edited.model);
                list_ = project.source(project.addTable(std::move(table)));
            }
            edited.sources["table"] = list_;
        });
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

void MillingPage::showCoefficients(const MillingState& now, const QString& caption) {
    const Table curves = millingCoefficientTable(now.model, now.setting, 2);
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
    const MillingState now = state();
    const MillingModel& model = now.model;
    cut_form_->showCut(now.setting, model.cutter);
    cutter_form_->showValue(model.cutter);
    edge_form_->showValue(model.cutter);

    const MillingRevolution revolution = predictMilling(model, now.setting, 360);
    const bool simulated = isSimulated(model);
    QString words = qs(describeMillingModel(model));
    if (!revolution.cautions.empty()) words += tr(" Take care: %1.").arg(shownText(join(revolution.cautions, "; ")));
    const bool sound = model.evidence && !simulated && revolution.cautions.empty();
    showVerdict(document().project().millingModel(), sound ? Tone::Info : Tone::Warning, {words});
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
    list_ = {};
    calibration_.reset();
}

}  // namespace swarf::ui
