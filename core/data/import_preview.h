#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/import.h"

namespace swarf {

/// A table together with every guess that went into it, for the user to check.
struct ImportPreview {
    struct Line {
        std::size_t number = 0;
        std::vector<std::string> cells;
    };

    Table table;
    Message error;       // why it cannot be read with these options; the rest holds what was found up to there
    ImportOptions used;  // the options given, with the guesses filled in
    std::vector<std::string> sheets;           // none for a text file
    std::vector<std::string> headers_as_read;  // what a ColumnChoice calls each column
    std::vector<Line> first_lines;             // as they stand in the file
};

/// As parseTable, but bad input goes into `error`.
ImportPreview previewImport(std::string_view bytes, std::string_view name, const ImportOptions& options,
                            const Progress& progress = {});

}  // namespace swarf
