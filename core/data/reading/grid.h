#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/progress.h"

namespace swarf::reading {

enum class CellKind : std::uint8_t {
    Number,   // as a workbook stores it
    Percent,  // the same, shown times 100
    Numeral,  // text that spells a number
    Missing,  // a marker such as "na"
    Word,
};

struct Cell {
    struct TextSpan {
        std::uint32_t start, size;
    };
    union {
        double number;
        TextSpan text;
    };
    std::uint32_t line;    // from 1
    std::uint16_t column;  // from 0
    CellKind kind;

    bool isNumber() const { return kind <= CellKind::Numeral; }
    bool isWord() const { return kind == CellKind::Word; }
};

/// A line that holds something.
struct Row {
    std::span<const Cell> cells;  // the filled ones, from left to right
    std::uint32_t line = 0;
    std::uint16_t numbers = 0, words = 0;
    std::uint16_t fields = 0;  // in a text file: how many it has, empty ones included
    bool after_blank = false;

    const Cell* at(std::size_t column) const;
};

struct MergedRange {
    std::size_t first_line, last_line, first_column, last_column;
};

/// The cells of a file or a sheet before anything is known of the table in them. Only filled cells take room, so one
/// far away costs nothing. Adding past a limit throws InputError.
class Grid {
public:
    Grid(std::string name, Progress progress) : name_(std::move(name)), progress_(std::move(progress)) {}
    Grid(const Grid&) = delete;  // its rows point into it
    Grid(Grid&&) = default;
    Grid& operator=(Grid&&) = default;

    void addText(std::size_t line, std::size_t column, std::string_view text);
    void addNumber(std::size_t line, std::size_t column, double value, CellKind kind = CellKind::Number);
    void addMerge(const MergedRange& range);
    /// For a text file, after each record; quoted line breaks make one run over several lines.
    void endRecord(std::size_t last_line, std::size_t fields);
    /// Call once, after the last cell.
    void finish();

    const std::string& name() const { return name_; }
    std::span<const Row> rows() const { return rows_; }
    const std::vector<MergedRange>& merges() const { return merges_; }
    /// One more than the last column in use.
    std::size_t width() const { return width_; }
    /// Empty for a stored number.
    std::string_view text(const Cell& cell) const;
    /// The text, or the stored number written out.
    std::string shown(const Cell& cell) const;

    std::size_t uncalculated_formulas = 0;
    std::set<std::size_t> hidden_lines;  // by a filter or by hand
    char separator = 0;                  // of a text file

private:
    struct Record {
        std::uint32_t last_line, fields;
    };
    Cell& addCell(std::size_t line, std::size_t column, CellKind kind);

    std::string name_;
    Progress progress_;
    std::string texts_;
    std::vector<Cell> cells_;
    std::vector<Record> records_;
    std::vector<Row> rows_;
    std::vector<MergedRange> merges_;
    std::size_t width_ = 0, lines_ = 0;
};

/// Throws InputError that states the limits of a table.
[[noreturn]] void rejectTableSize(std::string_view name);

}  // namespace swarf::reading
