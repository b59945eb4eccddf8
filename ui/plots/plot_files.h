#pragma once

#include <filesystem>
#include <vector>

#include "core/analysis/response_map.h"
#include "core/analysis/sweep.h"

// The window's plots, drawn with no display and saved as .png, .svg, .pdf or .csv. Each throws InputError.
namespace swarf::ui {

void saveSweepPlot(const ModelSet& models, const SweepRequest& request, const std::vector<SettingLimit>& limits,
                   const std::filesystem::path& path);
void saveMapPlot(const ModelSet& models, const ResponseMapRequest& request, const std::filesystem::path& path);

}  // namespace swarf::ui
