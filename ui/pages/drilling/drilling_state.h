#pragma once

#include "core/mechanics/drilling/drill_curves.h"
#include "core/project/project.h"

namespace swarf::ui {

/// What the Drilling page keeps in the project.
struct DrillingState {
    CompositeDrillModel model;
    DrillSetting setting;
    EntrySource trials;  // the table of the calibration, if it is one of the project's
};

DrillingState drillingStateOf(const Project& project);
void storeDrillingState(Project& project, const DrillingState& state);

}  // namespace swarf::ui
