#pragma once

#include <filesystem>

#include "core/project/project.h"

namespace swarf {

inline constexpr int kProjectFormat = 2;

/// Self-contained: opening it needs no other file.
Json toJson(const Project& project);
Project projectFromJson(const JsonView& json, const Progress& progress = {});

/// Both throw InputError. A project is read back before it is written, and a failed save leaves the old file whole.
Project readProject(const std::filesystem::path& path, const Progress& progress = {});
void writeProject(const std::filesystem::path& path, const Project& project);

}  // namespace swarf
