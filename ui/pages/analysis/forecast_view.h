#pragma once

#include <QCheckBox>
#include <QLineEdit>
#include <QSpinBox>

#include "core/models/grey_model.h"
#include "ui/pages/analysis/analysis_view.h"
#include "ui/plots/plot.h"
#include "ui/widgets/quantity_box.h"

namespace swarf::ui {

/// The response as a series, row after row: its GM(1,1) forecast, whether that model suits it, and when a limit is
/// reached.
class ForecastView : public AnalysisView {
public:
    ForecastView();

private:
    void start(const AnalysisQuestion& question) override;
    void draw(const GreyModel& model, const Column& column, bool simulated);
    void listTests(const GreyModel& model, const std::string& unit);
    QString limitSentence(const GreyModel& model, const std::string& unit) const;

    QLineEdit* rows_;
    QSpinBox* ahead_;
    QCheckBox* has_limit_;
    QuantityBox* limit_;
    Plot* plot_;
    RowsView* tests_;
    std::string table_name_, header_;  // that the rows and the limit were set for
};

}  // namespace swarf::ui
