#pragma once

#include "ui/pages/explore/explore_view.h"

namespace swarf::ui {

class MapPlot;
class ProfilerPlot;
class SweepPlot;

class ProfilerView : public ExploreView {
public:
    ProfilerView();

private:
    void redraw() override;

    ProfilerPlot* plot_;
};

class SweepView : public ExploreView {
public:
    SweepView();

private:
    void takeModels() override;
    void redraw() override;

    QComboBox* response_;
    QComboBox* input_;
    QComboBox* family_;
    SweepPlot* plot_;
};

class MapView : public ExploreView {
public:
    MapView();

private:
    void takeModels() override;
    void redraw() override;
    void describeWindow(double good_share, bool limited);

    QComboBox* response_;
    QComboBox* across_;
    QComboBox* up_;
    MapPlot* plot_;
};

}  // namespace swarf::ui
