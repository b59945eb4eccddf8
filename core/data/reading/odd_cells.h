#pragma once

#include "core/data/table.h"

namespace swarf::reading {

/// Adds a note on cells that were read as they stand, but would mislead a fit.
void noteOddCells(Table& table);

}  // namespace swarf::reading
