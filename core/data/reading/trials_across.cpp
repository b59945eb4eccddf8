#include "core/data/reading/trials_across.h"

#include <algorithm>
#include <map>
#include <set>

#include "core/data/header.h"
#include "core/data/quantity_names.h"

namespace swarf::reading {
namespace {

/// A header that names a quantity, a unit or a statistic belongs to a table that runs down.
bool namesMoreThanTrials(const Grid& grid, const Row& header, std::size_t label_column) {
    return std::ranges::any_of(header.cells, [&](const Cell& cell) {
        if (cell.column <= label_column || !cell.isWord()) return false;
        const NameAndUnit parts = splitHeader(grid.text(cell));
        return !parts.unit.empty() || isSummaryLabel(parts.name) ||
               !usualUnits(quantityByName(parts.name).quantity).empty();
    });
}

}  // namespace

bool trialsRunAcross(const Grid& grid, const TableLayout& layout) {
    constexpr std::size_t kMostQuantities = 100;
    if (layout.columns.size() < 3 || layout.body.size() > kMostQuantities || layout.units) return false;
    const std::size_t label_column = layout.columns.front();
    for (const Row* header : layout.header) {
        if (namesMoreThanTrials(grid, *header, label_column)) return false;
    }
    std::set<std::string_view> labels;
    std::set<Quantity> quantities;
    std::size_t known = 0;
    bool has_units = false;
    for (const Row* row : layout.body) {
        const Cell* label = row->at(label_column);
        if (!label || !label->isWord() || !labels.insert(grid.text(*label)).second) return false;
        const NameAndUnit parts = splitHeader(grid.text(*label));
        const Quantity quantity = quantityByName(parts.name).quantity;
        const Cell* beside = row->at(layout.columns[1]);
        const bool has_unit = !parts.unit.empty() || (beside && beside->isWord() && unitOfLabel(grid.text(*beside)));
        if (quantity != Quantity::Unknown) quantities.insert(quantity);
        known += quantity != Quantity::Unknown || has_unit ? 1 : 0;
        has_units |= has_unit;
    }
    // An analysis of variance lists "Speed" and "Feed" too, but without units and under headings of its own.
    const bool numbered = layout.header.empty() || layout.header.back()->numbers > 0;
    return quantities.size() > 1 && known * 2 > layout.body.size() && (has_units || numbered);
}

Grid turnedGrid(const Grid& grid, const TableLayout& layout, const Progress& progress) {
    const Row* first = layout.header.empty() ? layout.body.front() : layout.header.front();
    Grid turned(grid.name(), progress);
    std::map<std::size_t, std::size_t> column_of_line;
    for (const Row& row : std::span(first, layout.body.back() + 1)) {
        if (row.cells.size() == 1) continue;  // a heading over some of the rows
        const std::size_t column = column_of_line.size();
        column_of_line[row.line] = column;
        for (const Cell& cell : row.cells) {
            if (cell.kind < CellKind::Numeral) {
                turned.addNumber(cell.column + 1U, column, cell.number, cell.kind);
            } else {
                turned.addText(cell.column + 1U, column, grid.text(cell));
            }
        }
    }
    for (const MergedRange& range : grid.merges()) {
        const auto column = column_of_line.find(range.first_line);
        if (column == column_of_line.end()) continue;
        turned.addMerge({range.first_column + 1, range.last_column + 1, column->second, column->second});
    }
    turned.separator = grid.separator;
    turned.finish();
    return turned;
}

}  // namespace swarf::reading
