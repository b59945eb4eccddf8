#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/text.h"
#include "core/data/import.h"

namespace swarf::test {

/// "Feed {mm/rev}|Note; 0.1|'ok'; |2": the headers, then each row, with text in quotes so that it cannot pass for a
/// number.
inline std::string outline(const Table& table) {
    std::vector<std::vector<std::string>> rows(table.rowCount() + 1);
    for (const Column& column : table.columns) {
        rows[0].push_back(column.unit.empty() ? column.name : column.name + " {" + column.unit + "}");
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            rows[row + 1].push_back(column.hasText(row) ? "'" + column.texts[row] + "'" : column.cellText(row));
        }
    }
    std::vector<std::string> lines;
    for (const std::vector<std::string>& row : rows) lines.push_back(join(row, "|"));
    return join(lines, "; ");
}

inline Table tableOf(std::string_view text, const ImportOptions& options = {}) {
    return parseTable(text, "trials.csv", options);
}

inline std::string notesOf(const Table& table) { return join(table.notes, "\n").text(); }

}  // namespace swarf::test
