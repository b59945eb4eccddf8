#pragma once

#include <string>
#include <vector>

#include "core/schedule/job.h"

// Holes whose stated size is not the drill's. A job with no drill yet has none.
namespace swarf {

/// Names the first such hole that the user did not pick, with the remedy. Empty if there is none.
std::string holeSizeFault(const Job& job);

/// One for each group of such holes that the user picked.
std::vector<std::string> holeSizeNotes(const Job& job);

}  // namespace swarf
