#pragma once

#include "core/data/reading/table_layout.h"

// Tables with a row for each quantity and a column for each trial, as papers print them.
namespace swarf::reading {

/// Whether the first column names the quantities, and the header only the trials.
bool trialsRunAcross(const Grid& grid, const TableLayout& layout);

/// The table's cells with its rows as columns.
Grid turnedGrid(const Grid& grid, const TableLayout& layout, const Progress& progress);

}  // namespace swarf::reading
