#pragma once

#include <nlohmann/json.hpp>

#include <cstdlib>
#include <string_view>

#include "core/base/error.h"
#include "core/data/import.h"
#include "core/data/table_json.h"

namespace swarf::test {

/// Any bytes give either a message, or a table that has a cell for every row and survives being saved.
inline void fuzzTableFile(std::string_view bytes, const ImportOptions& options = {}) {
    Table table;
    try {
        table = parseTable(bytes, "trials", options);
    } catch (const InputError&) {
        return;
    }
    const Json saved = parseJson(toJson(table).dump(), "saved");
    if (fingerprint(tableFromJson({saved, "saved"})) != fingerprint(table)) std::abort();
}

}  // namespace swarf::test
