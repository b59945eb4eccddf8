#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/signal/layout.h"

namespace swarf::signal {

/// A line that holds no samples.
struct TextLine {
    std::size_t number = 0;  // from 1
    std::size_t rows_before = 0;
    std::string text;  // empty for a blank line
};

/// The samples of a file as it gives them.
struct FileRows {
    std::size_t count = 0, line_count = 0;
    std::vector<double> times;                 // empty without a time column
    std::vector<std::vector<float>> channels;  // NaN where there is no reading
    std::vector<TextLine> text_lines;

    /// The line of the file, from 1, that a row was on.
    std::size_t lineOf(std::size_t row) const;
};

/// Adds whole lines of the file, parsed on every core. Throws InputError for text among the samples.
void appendRows(FileRows& rows, std::string_view lines, const FileLayout& layout, std::string_view file_name);

/// The first row after each stretch of text among the samples, such as a repeated header. Throws InputError if such a
/// header names other channels or another rate.
std::vector<std::size_t> segmentStarts(const FileRows& rows, const FileLayout& layout, std::string_view file_name);

}  // namespace swarf::signal
