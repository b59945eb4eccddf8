#pragma once

#include <cstddef>
#include <filesystem>

#include "core/base/files.h"
#include "core/base/json.h"

namespace swarf {

/// As readJsonFile, for a file that an editor or a shell on Windows may have saved: UTF-8 or UTF-16, with or without a
/// byte-order mark. Throws InputError for a code page.
Json readEditedJson(const std::filesystem::path& path, std::size_t max_bytes = kMaxFileBytes);

}  // namespace swarf
