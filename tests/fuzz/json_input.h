#pragma once

#include <nlohmann/json.hpp>

#include <cstddef>
#include <cstdint>
#include <string>

#include "core/base/error.h"
#include "core/base/json.h"

namespace swarf::test {

/// A job may name files, and a fuzzer must not read the machine's. Throws InputError for a path out of the folder.
inline Json jsonWithoutPaths(const std::uint8_t* data, std::size_t size) {
    Json json = parseJson({reinterpret_cast<const char*>(data), size}, "fuzz.json");
    const std::string text = json.dump();
    if (text.find("\"/") != std::string::npos || text.find("../") != std::string::npos) reject("it may name a file");
    return json;
}

}  // namespace swarf::test
