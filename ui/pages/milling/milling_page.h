#pragma once

#include <QTabWidget>
#include <filesystem>
#include <memory>

#include "ui/document/page.h"
#include "ui/pages/milling/milling_evidence_view.h"
#include "ui/pages/milling/pressing_plot.h"
#include "ui/pages/milling/recorded_cuts_dialog.h"

namespace swarf::ui {

/// Milling forces through a revolution, from illustrative constants or from a calibration on recorded cuts.
class MillingPage : public Page {
    Q_OBJECT

public:
    explicit MillingPage(Document& document);

public slots:
    /// A saved milling model.
    void openModel(const std::filesystem::path& path);

protected:
    void refresh() override;
    void forgetProject() override;

private:
    /// What the project keeps.
    struct State {
        MillingModel model;
        MillingCut cut;
    };

    State state() const;
    /// Refuses an impossible cutter or cut, with the reason in the banner.
    void edit(const QString& merge_key, const std::function<void(State&)>& change);

    QWidget* makeControls();
    QWidget* makeResults();
    void askForCuts();
    void calibrate(const MillingCutter& cutter, std::function<std::vector<ReducedMillingCut>(const Progress&)> reduce);
    /// The candidate of this sitting's calibration that `model` is, if it is one.
    std::optional<std::size_t> candidateOf(const MillingModel& model) const;
    void showForces(const MillingRevolution& revolution, const QString& caption);
    void showCoefficients(const State& now, const QString& caption);

    RecordedCuts recorded_;
    std::shared_ptr<const MillingCalibration> calibration_;

    MillingCutForm* cut_form_ = nullptr;
    ValueForm<MillingCutter>*cutter_form_ = nullptr, *edge_form_ = nullptr;
    Banner* verdict_ = nullptr;
    QLabel *figures_ = nullptr, *burrs_ = nullptr;
    QTabWidget* tabs_ = nullptr;
    Plot *plane_plot_ = nullptr, *tooth_plot_ = nullptr, *cutting_plot_ = nullptr, *edge_plot_ = nullptr;
    PressingPlot* pressing_plot_ = nullptr;
    MillingEvidenceView* evidence_ = nullptr;
};

}  // namespace swarf::ui
