#include "ui/pages/drilling/drilling_state.h"

#include <nlohmann/json.hpp>

#include <limits>

namespace swarf::ui {
namespace {

constexpr const char* kDrillingSettings = "drilling";

}  // namespace

DrillingState drillingStateOf(const Project& project) {
    const Json* settings = project.settings(kDrillingSettings);
    if (!settings) return {};
    const JsonView json(*settings, "the project's drilling model");
    return {compositeDrillModelFromJson(json["model"]),
            {json["rpm"].positive(), json["feed_mm_min"].positive()},
            {static_cast<EntryId>(json["table"].integer(0, std::numeric_limits<EntryId>::max())),
             json["table_stamp"].json().get<std::uint64_t>()}};
}

void storeDrillingState(Project& project, const DrillingState& state) {
    project.setSettings(kDrillingSettings, {{"model", toJson(state.model)},
                                            {"rpm", state.setting.rpm},
                                            {"feed_mm_min", state.setting.feed_mm_min},
                                            {"table", state.trials.id},
                                            {"table_stamp", state.trials.stamp}});
}

}  // namespace swarf::ui
