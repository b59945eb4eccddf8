#include "core/data/file_start.h"

#include <fstream>

#include "core/base/error.h"
#include "core/base/samples.h"
#include "core/data/encoding.h"

namespace swarf {

std::string readFileStart(const std::filesystem::path& path) {
    if (const Sample* sample = sampleAt(path)) return std::string(sample->text.substr(0, kFileStartBytes));
    if (std::error_code unreadable; !std::filesystem::is_regular_file(path, unreadable)) return {};
    std::string start(kFileStartBytes, '\0');
    start.resize(std::ifstream(path, std::ios::binary).read(start.data(), kFileStartBytes).gcount());
    return start;
}

std::string firstLinesOf(std::string start) {
    if (isWorkbook(start)) return {};
    // The cut may fall inside a character. UTF-16 and UTF-32, known by their zeros, are cut only after decoding.
    const auto cut_last_line = [whole = start.size() < kFileStartBytes](std::string& text) {
        if (const std::size_t end = text.find_last_of("\r\n"); !whole && end != std::string::npos) text.erase(end);
    };
    const bool wide = start.find('\0') != std::string::npos;
    if (!wide) cut_last_line(start);
    try {
        std::string text = decodeText(std::move(start), "").text;
        if (wide) cut_last_line(text);
        return text;
    } catch (const InputError&) {
        return {};
    }
}

bool isWorkbook(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06") || bytes.starts_with("\xD0\xCF\x11\xE0");
}

}  // namespace swarf
