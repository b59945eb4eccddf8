#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "core/data/table.h"

// Whatever a name or a cell says, a spreadsheet shows it as text and never runs it.
namespace swarf {

/// One field of a CSV line: quoted where needed, and behind an apostrophe if it would start a formula.
std::string csvField(std::string_view text, char separator = ',');

/// A field as it was before csvField put an apostrophe in front.
std::string_view withoutFormulaGuard(std::string_view field);

/// UTF-8 with decimal points, one header line, and numbers that read back exactly. With '\t' it suits the clipboard.
std::string toCsv(const Table& table, char separator = ',');

/// The bytes of a workbook with a sheet for each table, called by the table's name. Throws InputError.
std::string toXlsx(std::span<const Table> tables);

/// As .xlsx, .tsv or else CSV, by the ending of `path`. Text gets a byte-order mark only if it is not plain ASCII,
/// since Excel misreads "µm" without one. Throws InputError.
void writeTable(const std::filesystem::path& path, const Table& table);

/// As writeTable, for trials that will be opened again. Unless the file's name says so, simulated ones are marked: in
/// the sheet's name, or by a comment line above the header.
void writeTrials(const std::filesystem::path& path, const Table& table);

/// Whether a name or a note says that the figures were not measured.
bool saysSimulated(std::string_view text);

}  // namespace swarf
