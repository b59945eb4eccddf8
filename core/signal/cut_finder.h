#pragma once

#include <vector>

#include "core/signal/cuts.h"

namespace swarf::signal {

/// The cuts in whichever force shows them best, the thrust by preference. Glitches must be bridged already.
std::vector<CutMarks> findCuts(const Recording& recording, double min_gap_s);

/// Whether a force repeats strongly from start to end, as in a stretch taken from the middle of a milling cut.
bool isSteadyMilling(const Recording& recording);

}  // namespace swarf::signal
