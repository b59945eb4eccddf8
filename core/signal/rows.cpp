#include "core/signal/rows.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/signal/statistics.h"

namespace swarf::signal {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{1} << 19U;
constexpr std::size_t kKeptTextBytes = 400;

/// Some whole lines, counted from their own start. Parsing stops at the first fault.
struct Piece {
    std::string_view text;
    FileRows rows;
    std::string fault;
};

/// What is wrong with the row, or nothing.
std::string addRow(FileRows& rows, const std::vector<std::string_view>& cells, const FileLayout& layout) {
    const char mark = layout.syntax.decimal_mark;
    if (cells.size() > layout.columns.size() && cellNumber(cells.back(), mark) && layout.format != kLabView) {
        return fmt::format("has {} cells where the other rows have {}; mend or delete the line", cells.size(),
                           layout.columns.size());
    }
    auto channel = rows.channels.begin();
    for (std::size_t i = 0; i < layout.columns.size(); ++i) {
        const FileColumn& column = layout.columns[i];
        if (column.use == ColumnUse::Skip) continue;
        const std::string_view cell = i < cells.size() ? cells[i] : std::string_view();
        const std::optional<double> value = cellNumber(cell, mark);
        if (!value && (column.use == ColumnUse::Time || !isMissingCell(cell))) {
            return fmt::format("{} under {} is not a number; mend or delete the line", inQuotes(cell),
                               inQuotes(column.name));
        }
        if (column.use == ColumnUse::Time) {
            rows.times.push_back(*value);
        } else {
            // Instruments write 9.9e37 for an overload.
            const bool usable = value && std::abs(*value) <= kGreatestReading;
            (channel++)->push_back(usable ? static_cast<float>(*value) : std::numeric_limits<float>::quiet_NaN());
        }
    }
    ++rows.count;
    return {};
}

/// In a plain table, a line of numbers with a word for its first is a damaged row and no header.
bool isRow(const std::vector<std::string_view>& cells, const FileLayout& layout) {
    if (startsLikeSamples(cells)) return true;
    return layout.format == kPlainTable && cells.size() == layout.columns.size() && cells.size() > 2 &&
           std::all_of(cells.begin() + 1, cells.end(),
                       [&](std::string_view cell) { return cellNumber(cell, layout.syntax.decimal_mark).has_value(); });
}

void addTextLine(FileRows& rows, std::string_view text) {
    rows.text_lines.push_back({rows.line_count, rows.count, std::string(trim(text.substr(0, kKeptTextBytes)))});
}

void parsePiece(Piece& piece, const FileLayout& layout) {
    std::vector<std::string_view> cells;
    while (!piece.text.empty() && piece.fault.empty()) {
        const std::string_view line = takeLine(piece.text);
        ++piece.rows.line_count;
        splitCells(line, layout.syntax.separator, cells);
        if (isRow(cells, layout)) {
            piece.fault = addRow(piece.rows, cells, layout);
        } else {
            addTextLine(piece.rows, cells.empty() ? std::string_view() : line);
        }
    }
}

void appendPiece(FileRows& rows, FileRows& piece) {
    for (TextLine& line : piece.text_lines) {
        rows.text_lines.push_back({rows.line_count + line.number, rows.count + line.rows_before, std::move(line.text)});
    }
    rows.times.insert(rows.times.end(), piece.times.begin(), piece.times.end());
    for (std::size_t i = 0; i < rows.channels.size(); ++i) {
        rows.channels[i].insert(rows.channels[i].end(), piece.channels[i].begin(), piece.channels[i].end());
    }
    rows.count += piece.count;
    rows.line_count += piece.line_count;
}

}  // namespace

std::size_t FileRows::lineOf(std::size_t row) const {
    return row + 1 + (std::ranges::upper_bound(text_lines, row, {}, &TextLine::rows_before) - text_lines.begin());
}

void appendRows(FileRows& rows, std::string_view lines, const FileLayout& layout, std::string_view file_name) {
    rows.channels.resize(std::ranges::count(layout.columns, ColumnUse::Channel, &FileColumn::use));
    while (rows.line_count < layout.header_lines && !lines.empty()) {
        ++rows.line_count;
        addTextLine(rows, takeLine(lines));
    }
    std::vector<Piece> pieces;
    while (!lines.empty()) {
        const std::size_t size = std::min(lines.find('\n', kPieceBytes), lines.size() - 1) + 1;
        pieces.push_back({lines.substr(0, size)});
        pieces.back().rows.channels.resize(rows.channels.size());
        lines.remove_prefix(size);
    }
    parallelFor(pieces.size(), [&](std::size_t i) { parsePiece(pieces[i], layout); });
    for (Piece& piece : pieces) {
        appendPiece(rows, piece.rows);
        if (!piece.fault.empty()) reject("{}: {}", Place(printable(file_name), rows.line_count), piece.fault);
    }
}

std::vector<std::size_t> segmentStarts(const FileRows& rows, const FileLayout& layout, std::string_view file_name) {
    std::vector<std::size_t> starts;
    std::map<std::string_view, std::vector<std::string_view>> first_seen;
    std::vector<std::string_view> cells;
    for (const TextLine& line : rows.text_lines) {
        splitCells(line.text, layout.syntax.separator, cells);
        // Text after the last row starts nothing. That row may since have been dropped as unfinished.
        if (cells.empty() || line.rows_before >= rows.count) continue;
        if (line.rows_before > (starts.empty() ? 0 : starts.back())) starts.push_back(line.rows_before);
        const std::string_view tag = cells.front();
        if (tag != "X_Value" && tag != "Delta_X" && tag != "Y_Unit_Label") continue;
        if (first_seen.try_emplace(tag, cells).first->second != cells) {
            reject(
                "{}: this segment has other channels, units or time steps than the first; save each segment as a file "
                "of its own",
                Place(printable(file_name), line.number));
        }
    }
    return starts;
}

}  // namespace swarf::signal
