#pragma once

#include <cstddef>

#include "core/data/reading/table_layout.h"

namespace swarf::reading {

/// Looks in a comma-separated table of so many `fields` for an unquoted "0,15" or "1,020" that pushed its neighbours
/// into an empty last cell. Throws InputError where the row also has a cell too many, and otherwise adds a note.
void checkForSplitNumbers(const Grid& grid, std::size_t fields, TableLayout& layout);

}  // namespace swarf::reading
