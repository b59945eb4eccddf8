#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace swarf::signal {

/// How a file writes its rows.
struct RowSyntax {
    char separator = ',';  // ' ' stands for any run of blanks
    char decimal_mark = '.';
};

/// Takes the first line off `text`, without its line end.
std::string_view takeLine(std::string_view& text);

/// Fills `cells`, each without its blanks and quotes. Empty cells at the end are dropped.
void splitCells(std::string_view line, char separator, std::vector<std::string_view>& cells);

/// A finite number, with or without grouped thousands. A clock time such as "12:30:01.25" gives seconds.
std::optional<double> cellNumber(std::string_view cell, char decimal_mark);

/// Empty, or a logger's word for no reading, such as "NaN".
bool isMissingCell(std::string_view cell);

/// Header lines, comments and footers start with a word, and rows of samples do not.
bool startsLikeSamples(const std::vector<std::string_view>& cells);

}  // namespace swarf::signal
