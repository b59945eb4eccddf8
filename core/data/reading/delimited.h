#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/data/reading/grid.h"

namespace swarf::reading {

/// The cells of UTF-8 text. Without a separator it follows Excel's `sep=` line, or else finds one; text of a single
/// column is given '\t'. Throws InputError for a quote that is never closed.
Grid readDelimited(std::string_view text, const std::string& name, std::optional<char> separator,
                   const Progress& progress);

/// Columns divided by runs of blanks. Where they line up, an empty cell is told by its position.
void addBlankSeparated(std::string_view text, std::size_t first_line, Grid& grid);

/// Takes the first line, and whichever line end it has, off `text`.
std::string_view takeLine(std::string_view& text);

}  // namespace swarf::reading
