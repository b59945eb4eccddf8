#pragma once

#include <QComboBox>

#include "ui/pages/analysis/analysis_view.h"

namespace swarf::ui {

class QtChartsView;
class EffectsPlot;
class ResidualView;

/// A view of one analysis of effects.
class EffectsView : public AnalysisView {
protected:
    virtual void showResult(const EffectsResult& result, bool simulated) = 0;
    /// Throws InputError, with the reason, if the ratios are wanted and there are none.
    static const FactorAnalysis& partOf(const EffectsResult& result, bool signal_to_noise);

private:
    void start(const AnalysisQuestion& question) final;
};

class MainEffectsView : public EffectsView {
public:
    explicit MainEffectsView(bool signal_to_noise);

private:
    void showResult(const EffectsResult& result, bool simulated) override;

    bool signal_to_noise_;
    EffectsPlot* plot_;
    RowsView* levels_;
};

class AnovaView : public EffectsView {
public:
    AnovaView();

private:
    void showResult(const EffectsResult& result, bool simulated) override;

    QComboBox* measure_;
    QtChartsView* shares_;
    RowsView* table_;
};

class AnovaResidualsView : public EffectsView {
public:
    AnovaResidualsView();

private:
    void showResult(const EffectsResult& result, bool simulated) override;

    ResidualView* residuals_;
};

class GradesView : public AnalysisView {
public:
    GradesView();

private:
    void start(const AnalysisQuestion& question) override;
    void showRanking(const GreyRanking& ranking, const AnalysisQuestion& question);

    QtChartsView* bars_;
    RowsView* table_;
};

}  // namespace swarf::ui
