#pragma once

#include <string_view>
#include <vector>

#include "app/cli/command.h"
#include "core/data/import.h"

namespace swarf::cli {

/// The flags of every command that reads a table: --sheet, --encoding, --separator, --decimal, --first-line,
/// --header-lines, --last-line, --trials, --unit, --role, --rename and --accept-units.
std::vector<Option> importOptions();

ImportOptions importOptionsFrom(const Arguments& arguments);

/// Reads the table that the argument `name` gives, and warns of whatever the reader assumed or passed over.
Table readTableArgument(const Arguments& arguments, std::string_view name = "FILE");

}  // namespace swarf::cli
