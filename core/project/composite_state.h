#pragma once

#include <filesystem>

#include "core/mechanics/drilling/drill_curves.h"
#include "core/mechanics/milling/milling_model.h"
#include "core/project/project.h"

namespace swarf {

/// A composite model of the project, and the setting at which its page shows it.
template <class Model, class Setting>
struct CompositeState {
    Model model;
    Setting setting;
    EntrySources sources = {};
};
using DrillingState = CompositeState<CompositeDrillModel, DrillSetting>;
using MillingState = CompositeState<MillingModel, MillingCut>;

/// With the illustrative model while the project has none.
DrillingState drillingStateOf(const Project& project);
MillingState millingStateOf(const Project& project);

/// These throw InputError for an impossible tool or setting. The untouched illustrative model makes no entry.
void storeState(Project& project, const DrillingState& state);
void storeState(Project& project, const MillingState& state);

/// Takes the model from its own file, so it rests on no table.
void readModelInto(DrillingState& state, const std::filesystem::path& path);
void readModelInto(MillingState& state, const std::filesystem::path& path);

}  // namespace swarf
