#pragma once

#include <vector>

#include "core/signal/recording.h"

namespace swarf::signal {

/// Zeroes every force and torque on the air around `cuts`, which are sorted, and follows the drift in straight lines
/// from one stretch of air to the next. False, with nothing changed, if there is no air.
bool removeDrift(Recording& recording, const std::vector<SampleSpan>& cuts);

}  // namespace swarf::signal
