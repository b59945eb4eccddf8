#pragma once

#include <string_view>

#include "core/signal/reader.h"

namespace swarf::signal {

bool isTimeName(std::string_view name);
/// Volts and the like: a converter's reading, not a force.
bool isElectricalUnit(std::string_view unit);
/// Amperes, watts and the like: what a motor draws, not the load on it.
bool isDriveUnit(std::string_view unit);

/// Applies the user's scales, then gives each channel its role and its factor to N or N·m. Notes each guess.
void identifyChannels(Recording& recording, const RecordingOptions& options);

}  // namespace swarf::signal
