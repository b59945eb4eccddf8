#pragma once

#include <string>
#include <string_view>

namespace swarf {

inline constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

struct DecodedText {
    std::string text;      // valid UTF-8 with no byte-order mark; line ends are left as they are
    std::string encoding;  // by its iconv name
    bool guessed = false;  // a code page, which no file states
};

/// Reads UTF-8, UTF-16 and UTF-32 with or without a mark, and guesses among the Windows, DOS and East Asian code pages
/// unless `encoding` names one. Valid UTF-8 is not copied. Throws InputError for bytes that are not text.
DecodedText decodeText(std::string bytes, std::string_view file_name, std::string_view encoding = {});

/// Throws InputError unless iconv knows the name.
void checkEncoding(std::string_view encoding);

}  // namespace swarf
