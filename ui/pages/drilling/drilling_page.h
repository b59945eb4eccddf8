#pragma once

#include <QLabel>
#include <QSpinBox>
#include <filesystem>
#include <optional>
#include <vector>

#include "core/mechanics/drilling/drill_trials.h"
#include "core/signal/cuts.h"
#include "ui/document/page.h"
#include "ui/pages/drilling/drilling_form.h"

namespace swarf::ui {

class DrillingPlots;

/// Thrust and torque in a composite from the drill's geometry, calibrated to trials, and the feed that delaminates.
class DrillingPage : public Page {
    Q_OBJECT

public:
    explicit DrillingPage(Document& document);

public slots:
    /// A model that this page or `drill-force --save` wrote.
    void openModel(const std::filesystem::path& path);

protected:
    void refresh() override;
    void forgetProject() override;

private:
    struct RecordedHoles {
        bool simulated = false;
        std::vector<HoleTrace> traces;
    };

    QWidget* makeActions();
    void edit(const DrillingForm::Part::Change& change, const QString& merge_key = {});
    void calibrate();
    void openRecording();
    void saveModel();
    void useInJob();

    void showFigures(const DrillForces& forces, const DrillSetting& setting);
    void showVerdict(const DrillingState& state, const std::vector<std::string>& cautions);
    const DrillTableCalibration* fitBehind(const CompositeDrillModel& model) const;

    std::optional<DrillTableCalibration> fit_;
    RecordedHoles recorded_;

    DrillingForm* form_;
    DrillingPlots* plots_;
    Banner* verdict_;
    QLabel *forces_, *delamination_, *overlay_;
    QSpinBox* recorded_hole_;
};

}  // namespace swarf::ui
