#pragma once

#include <QLabel>
#include <QSpinBox>
#include <optional>
#include <vector>

#include "core/mechanics/drilling/drill_trials.h"
#include "core/signal/cuts.h"
#include "ui/document/composite_page.h"
#include "ui/pages/drilling/drilling_form.h"

namespace swarf::ui {

class DrillingPlots;

/// Thrust and torque in a composite from the drill's geometry, calibrated to trials, and the feed that delaminates.
class DrillingPage : public CompositePage<DrillingState, drillingStateOf> {
public:
    explicit DrillingPage(Document& document);

protected:
    void refresh() override;
    void forgetProject() override;

private:
    struct RecordedHoles {
        bool simulated = false;
        std::vector<HoleTrace> traces;
    };

    QWidget* makeActions();
    void calibrate();
    void openRecording();
    void useInJob();

    void showFigures(const DrillForces& forces, const DrillSetting& setting);
    void judge(const CompositeDrillModel& model, const std::vector<Message>& cautions);
    const DrillTableCalibration* fitBehind(const CompositeDrillModel& model) const;

    std::optional<DrillTableCalibration> fit_;
    RecordedHoles recorded_;

    DrillingForm* form_;
    DrillingPlots* plots_;
    QLabel *forces_, *delamination_, *overlay_;
    QSpinBox* recorded_hole_;
};

}  // namespace swarf::ui
