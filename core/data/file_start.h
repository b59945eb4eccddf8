#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

// For telling what a file is without reading all of it.
namespace swarf {

inline constexpr std::size_t kFileStartBytes = std::size_t{1} << 17U;

/// Up to kFileStartBytes of a file or a sample. Empty if it cannot be read, or is a pipe that reading would use up.
std::string readFileStart(const std::filesystem::path& path);

/// The whole lines of such a start, as UTF-8. Empty if it is not text.
std::string firstLinesOf(std::string start);

/// Whether the bytes start as those of an .xlsx, .ods or .xls file do.
bool isWorkbook(std::string_view bytes);

}  // namespace swarf
