#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/job/job.h"

// The parts of a job file that have files of their own, or that the plan file shares.
namespace swarf {

/// A file with holes of several sizes gives those that match the drill.
HoleGroup holeGroupFromJson(const JsonView& json, const std::filesystem::path& folder, double drill_diameter_mm);
Json holeGroupToJson(const HoleGroup& group);

/// From "x_mm" and "y_mm": both or neither.
std::optional<HolePosition> positionFromJson(const JsonView& json);

/// Where a job file sets one end of a limit: "limits.ra_um", or "limits.responses.Bore.least".
std::string limitKey(const std::string& response, bool least);

JobLimits limitsFromJson(const JsonView& json);
Json limitsToJson(const JobLimits& limits);

}  // namespace swarf
