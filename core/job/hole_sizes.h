#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/base/message.h"
#include "core/job/job.h"

// Holes whose stated size is not the drill's. A job with no drill yet has none.
namespace swarf {

struct HoleSizeFault {
    std::size_t group = 0;  // from 0
    Message cause;          // "hole 2 of the list is Ø5 mm, but the drill is Ø8 mm"
    Message remedy;         // for a job file
};

/// Of the first such hole that the user did not pick.
std::optional<HoleSizeFault> holeSizeFault(const Job& job);

/// One for each group of such holes that the user picked.
std::vector<Message> holeSizeNotes(const Job& job);

}  // namespace swarf
