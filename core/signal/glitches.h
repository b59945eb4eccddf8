#pragma once

#include <vector>

#include "core/signal/recording.h"

namespace swarf::signal {

/// Jumps of up to about 0.15 s, too abrupt for a cut and far outside both the values around them and the scale of the
/// whole channel. Peaks that recur, as those of a milling tooth do, are part of the values around them.
std::vector<SampleSpan> findGlitches(const std::vector<float>& values, double rate_hz);

}  // namespace swarf::signal
