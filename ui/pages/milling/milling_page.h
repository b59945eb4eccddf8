#pragma once

#include <QTabWidget>
#include <memory>

#include "ui/document/composite_page.h"
#include "ui/pages/milling/milling_evidence_view.h"
#include "ui/pages/milling/pressing_plot.h"
#include "ui/pages/milling/recorded_cuts_dialog.h"

namespace swarf::ui {

/// Milling forces through a revolution, from illustrative constants or from a calibration on recorded cuts.
class MillingPage : public CompositePage<MillingState, millingStateOf> {
public:
    explicit MillingPage(Document& document);

protected:
    void refresh() override;
    void forgetProject() override;

private:
    QWidget* makeControls();
    QWidget* makeResults();
    void askForCuts();
    /// On the simulated samples if there are no `recorded` cuts.
    void calibrate(const MillingCutter& cutter, const RecordedCuts& recorded);
    /// The candidate of this sitting's calibration that `model` is, if it is one.
    std::optional<std::size_t> candidateOf(const MillingModel& model) const;
    void showForces(const MillingRevolution& revolution, const QString& caption);
    void showCoefficients(const MillingState& now, const QString& caption);

    RecordedCuts recorded_;
    /// The project's table of cuts as it was last read or made, and what it lists.
    EntrySource list_;
    std::vector<MillingSource> listed_;
    std::shared_ptr<const MillingCalibration> calibration_;

    MillingCutForm* cut_form_ = nullptr;
    ValueForm<MillingCutter>*cutter_form_ = nullptr, *edge_form_ = nullptr;
    QLabel *figures_ = nullptr, *burrs_ = nullptr;
    QTabWidget* tabs_ = nullptr;
    Plot *plane_plot_ = nullptr, *tooth_plot_ = nullptr, *cutting_plot_ = nullptr, *edge_plot_ = nullptr;
    PressingPlot* pressing_plot_ = nullptr;
    MillingEvidenceView* evidence_ = nullptr;
};

}  // namespace swarf::ui
