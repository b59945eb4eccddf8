#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace swarf {

inline constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30U;

/// Text is UTF-8, and these two are the only way between it and a path: the standard's own conversions garble it on
/// Windows. Bytes that are not UTF-8 pass unchanged where the system allows them in a name.
std::filesystem::path pathFromText(std::string_view text);
std::string pathText(const std::filesystem::path& path);

/// The bytes of a file, a pipe or a sample (see samplePath). Throws InputError if it cannot be read or is too large.
std::string readFile(const std::filesystem::path& path, std::size_t max_bytes = kMaxFileBytes);

/// Replaces a file in one step: whatever happens meanwhile, it holds either all of the old bytes or all of the new.
/// Keeps its permissions and follows a link. Throws InputError.
void writeFile(const std::filesystem::path& path, std::string_view bytes);

/// Throws InputError if writing `output` would replace `input`.
void refuseToOverwrite(const std::filesystem::path& input, const std::filesystem::path& output);

}  // namespace swarf
