#include "core/data/edited_json.h"

#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/data/encoding.h"

namespace swarf {

Json readEditedJson(const std::filesystem::path& path, std::size_t max_bytes) {
    const DecodedText decoded = decodeText(readFile(path, max_bytes), pathText(path));
    // There is too little text for the code page to be guessed, and a wrong guess would garble the part's name.
    if (decoded.guessed) reject("{}: is not in UTF-8 or UTF-16; save it again as UTF-8", pathText(path));
    return parseJson(decoded.text, pathText(path));
}

}  // namespace swarf
