#pragma once

#include <filesystem>

#include "core/base/json.h"
#include "core/job/plan.h"

// A plan file is text, and people edit it. Its predictions must never stand beside settings that they were not made
// for.
namespace swarf {

/// An edited plan keeps its speeds, feeds and drill changes, and has every prediction and time worked out again, with a
/// warning. Throws InputError if a hole would then pass a limit, or the holes are not those of the plan's job.
Plan planFromJson(const JsonView& json, const Progress& progress = {});
Plan readPlan(const std::filesystem::path& path);

}  // namespace swarf
