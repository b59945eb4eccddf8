#include "core/project/composite_state.h"

#include <nlohmann/json.hpp>

namespace swarf {

DrillingState drillingStateOf(const Project& project) {
    DrillingState state;
    if (const DrillingModelEntry* entry = project.drillingModel()) state = {*entry->value, {}, entry->sources};
    if (const Json* saved = project.settings("drilling")) {
        const JsonView json(*saved, "the project's drilling settings");
        state.setting = {json["rpm"].positive(), json["feed_mm_min"].positive()};
    }
    return state;
}

MillingState millingStateOf(const Project& project) {
    MillingState state;
    if (const MillingModelEntry* entry = project.millingModel()) state = {*entry->value, {}, entry->sources};
    if (const Json* saved = project.settings("milling"))
        state.setting = millingCutFromJson(JsonView(*saved, "the project's milling settings")["cut"]);
    return state;
}

void storeState(Project& project, const DrillingState& state) {
    checkDrillModel(state.model);
    feedPerRev(state.setting.rpm, state.setting.feed_mm_min);
    project.setSettings("drilling", {{"rpm", state.setting.rpm}, {"feed_mm_min", state.setting.feed_mm_min}});
    if (!project.drillingModel() && toJson(state.model) == toJson(CompositeDrillModel{})) return;
    // A change of material drops the calibration, and with it all that the table gave.
    project.setCompositeModel(state.model, state.model.thrust ? state.sources : EntrySources{});
}

void storeState(Project& project, const MillingState& state) {
    checkMillingCut(state.model.cutter, state.setting);
    project.setSettings("milling", {{"cut", toJson(state.setting)}});
    if (!project.millingModel() && toJson(state.model) == toJson(MillingModel{})) return;
    project.setCompositeModel(state.model, state.sources);
}

void readModelInto(DrillingState& state, const std::filesystem::path& path) {
    state = {readCompositeDrillModel(path), state.setting};
}

void readModelInto(MillingState& state, const std::filesystem::path& path) {
    const MillingModel model = readMillingModel(path);
    state = {model, typicalMillingCut(model)};
}

}  // namespace swarf
