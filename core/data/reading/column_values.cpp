#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/data/header.h"
#include "core/data/quantity_names.h"
#include "core/data/reading/numeral.h"
#include "core/data/reading/table_layout.h"

namespace swarf::reading {
namespace {

constexpr std::size_t kNoColumn = ~std::size_t{0};

char otherMark(char mark) { return mark == '.' ? ',' : '.'; }
const char* markName(char mark) { return mark == '.' ? "point" : "comma"; }

struct MarkCounts {
    std::size_t points = 0, commas = 0;

    std::size_t& operator[](char mark) { return mark == '.' ? points : commas; }
    std::size_t operator[](char mark) const { return mark == '.' ? points : commas; }
};

/// A number that has to wait for the rest of the file: its mark is in doubt, it carries a unit or it is a fraction.
struct PendingCell {
    std::size_t row;
    const Cell* cell;
};

struct ColumnSurvey {
    std::size_t numbers = 0, words = 0, with_units = 0;
    MarkCounts decimal_marks;  // of the numbers that leave no doubt
    double greatest_sure = 0;
    bool has_bare_fractions = false;
    std::vector<PendingCell> pending;
};

class ColumnFiller {
public:
    ColumnFiller(const Grid& grid, std::optional<char> stated_mark, TableLayout& layout, std::vector<Column>& columns)
        : grid_(grid),
          stated_mark_(stated_mark),
          layout_(layout),
          columns_(columns),
          surveys_(columns.size()),
          index_(grid.width(), kNoColumn) {
        for (std::size_t i = 0; i < columns.size(); ++i) {
            index_[layout.columns[i]] = i;
            columns[i].numbers.assign(layout.body.size(), kMissing);
        }
    }

    std::optional<char> fill() {
        for (std::size_t row = 0; row < layout_.body.size(); ++row) {
            for (const Cell& cell : layout_.body[row]->cells) {
                if (index_[cell.column] != kNoColumn) takeCell(row, cell, index_[cell.column]);
            }
        }
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            // Bare numbers stay numbers in the table; a model judges them by the rows that it uses.
            if (holdsAlloyNumbers(columns_[i], surveys_[i].words + surveys_[i].with_units > 0)) keepAsText(i);
        }
        for (const ColumnSurvey& survey : surveys_) {
            if (survey.numbers <= survey.words) continue;
            for (const char mark : {'.', ','}) file_marks_[mark] += survey.decimal_marks[mark];
        }
        for (std::size_t i = 0; i < columns_.size(); ++i) settlePending(i);
        fillMergedCells();
        if (file_marks_.points > 0 && file_marks_.commas > 0) {
            layout_.notes.emplace_back(
                "Some numbers have a decimal point and some a decimal comma; each was read as written.");
        }
        if (stated_mark_ || file_marks_.points + file_marks_.commas == 0) return stated_mark_;
        return file_marks_.commas > file_marks_.points ? ',' : '.';
    }

private:
    Numeral numeralOf(const Cell& cell) const {
        if (cell.kind == CellKind::Number) return {cell.number};
        return readNumeral(cell.kind == CellKind::Percent ? grid_.shown(cell) : grid_.text(cell))
            .value_or(Numeral{kMissing});
    }

    void takeCell(std::size_t row, const Cell& cell, std::size_t index) {
        if (cell.kind == CellKind::Missing) return;
        ColumnSurvey& survey = surveys_[index];
        const Numeral numeral = cell.isWord() ? Numeral{} : numeralOf(cell);
        const bool spelled = cell.kind == CellKind::Numeral;
        if (cell.isWord() || (spelled && stated_mark_ && !numeral.valueWith(*stated_mark_))) {
            ++survey.words;
            return columns_[index].setText(row, grid_.shown(cell));
        }
        ++survey.numbers;
        survey.with_units += numeral.unit.empty() ? 0 : 1;
        survey.has_bare_fractions |= numeral.fraction && numeral.unit.empty();
        if (!numeral.ambiguous && !numeral.fraction) {
            if (spelled && numeral.decimal_mark != 0) ++survey.decimal_marks[numeral.decimal_mark];
            survey.greatest_sure = std::max(survey.greatest_sure, std::abs(numeral.value));
        }
        columns_[index].numbers[row] = numeral.value;
        if (numeral.ambiguous || numeral.fraction || !numeral.unit.empty()) survey.pending.push_back({row, &cell});
    }

    void keepAsText(std::size_t index) {
        surveys_[index] = {};
        for (std::size_t row = 0; row < layout_.body.size(); ++row) {
            const Cell* cell = layout_.body[row]->at(layout_.columns[index]);
            if (cell && cell->kind != CellKind::Missing) columns_[index].setText(row, grid_.shown(*cell));
        }
    }

    /// Whether the column's numbers in doubt make more sense as thousands: "1.200" beside "850", or as a spindle speed.
    bool suggestsThousands(std::size_t index) const {
        const Column& column = columns_[index];
        double greatest = 0;
        for (const PendingCell& pending : surveys_[index].pending) {
            const Numeral numeral = numeralOf(*pending.cell);
            if (numeral.ambiguous) greatest = std::max(greatest, std::abs(numeral.value));
        }
        // A bare "Speed" may be a cutting speed, though hardly one below 20.
        if (column.unit == "rpm" && greatest < 100) return true;
        if (column.unit.empty() && greatest < 20 && quantityByName(column.name).quantity == Quantity::SpindleSpeed)
            return true;
        const double sure = surveys_[index].greatest_sure;
        return sure >= 100 && sure > 10 * greatest;
    }

    /// Whether `mark` in a number such as "1,234" is the decimal one. Nothing if the file does not show it.
    std::optional<bool> isDecimalMark(char mark, std::size_t index, bool like_thousands) const {
        if (stated_mark_) return mark == *stated_mark_;
        const ColumnSurvey& survey = surveys_[index];
        const std::size_t same = file_marks_[mark];
        const std::size_t other = file_marks_[otherMark(mark)];
        // Other columns cannot vouch for 1.2 rpm beside 1500, nor for text typed among a workbook's numbers.
        const bool out_of_place =
            like_thousands && survey.greatest_sure >= 100 && (grid_.separator == 0 || columns_[index].unit == "rpm");
        if (out_of_place && survey.decimal_marks[mark] == 0 && same > other * 10) return std::nullopt;
        if (survey.decimal_marks[mark] > 0 || same > other * 10) return true;
        // One number elsewhere may be a slip, and is too little to multiply a whole column by 1000.
        if (other > same * 10 && (other > 1 || survey.decimal_marks[otherMark(mark)] > 0)) return false;
        // With no sign of either mark a point is the usual one, except between semicolons.
        if (same + other > 0 || mark == ',' || grid_.separator == ';' || like_thousands) return std::nullopt;
        return true;
    }

    /// Nothing if the cell is best left as text.
    std::optional<double> settleMark(const Cell& cell, const Numeral& numeral, std::size_t index, bool like_thousands) {
        const char mark = numeral.decimal_mark;
        const std::optional<bool> decimal = isDecimalMark(mark, index, like_thousands);
        const double grouped = numeral.valueWith(otherMark(mark)).value_or(kMissing);
        const ColumnSurvey& survey = surveys_[index];
        if (!decimal && survey.numbers <= survey.words) return std::nullopt;
        if (!decimal) {
            reject("{}: line {}, column {}: {} may be {} or {}; say which decimal mark the file uses {}", grid_.name(),
                   cell.line, inQuotes(columns_[index].header()), inQuotes(grid_.text(cell)), numeral.value, grouped,
                   Wording{fmt::format("with --decimal {} or --decimal {}", markName(mark), markName(otherMark(mark))),
                           fmt::format("under {}", fieldOfOption("--decimal"))});
        }
        if (stated_mark_) return *decimal ? numeral.value : grouped;
        const bool doubtful =
            (like_thousands && survey.decimal_marks[mark] == 0) || (file_marks_[mark] == 0 && grid_.separator != ',');
        if (*decimal && doubtful && !std::exchange(noted_mark_, true)) {
            // Where other numbers show this mark, the option would spoil them.
            const Message remedy = file_marks_[mark] == 0 ? message("set {}", OptionName("--decimal"))
                                                          : "take the mark out of such numbers";
            layout_.notes.push_back(message("{} on line {} was read as a decimal; if it is {}, {}.",
                                            inQuotes(grid_.text(cell)), cell.line, grouped, remedy));
        }
        if (*decimal) return numeral.value;
        // Among much smaller numbers it is more likely a slip of the finger than thousands.
        if (survey.greatest_sure > 0 && survey.greatest_sure < 20 && survey.pending.size() * 2 < survey.numbers)
            return std::nullopt;
        if (!std::exchange(noted_mark_, true)) {
            layout_.notes.push_back(fmt::format(
                "{} on line {} and its like were read as thousands ({}), since other numbers have a decimal {}.",
                inQuotes(grid_.text(cell)), cell.line, grouped, markName(otherMark(mark))));
        }
        return grouped;
    }

    /// A column without a unit takes the one that its cells carry, unless they look like labels ("5A") or few have it.
    void adoptUnit(std::size_t index) {
        const ColumnSurvey& survey = surveys_[index];
        Column& column = columns_[index];
        if (!column.unit.empty() || survey.with_units * 2 <= survey.numbers + survey.words) return;
        for (const PendingCell& pending : survey.pending) {
            const std::string_view unit = numeralOf(*pending.cell).unit;
            if (unit.empty()) continue;
            const bool spaced = grid_.text(*pending.cell).find(' ') != std::string_view::npos;
            if (unit.size() > 1 || unit == "%" || spaced || unitSuitsName(unit, column.name)) column.unit = unit;
            return;
        }
    }

    /// Only inches are divided into quarters and eighths. Beside 6 or 8, the column may mix them with millimetres.
    void adoptInches(std::size_t index) {
        Column& column = columns_[index];
        const ColumnSurvey& survey = surveys_[index];
        if (!survey.has_bare_fractions || !column.unit.empty() || survey.greatest_sure > 2) return;
        if (!unitSuitsName("in", column.name)) return;
        column.unit = "in";
        layout_.notes.push_back(fmt::format("{} holds fractions, so it was read in inches.", inQuotes(column.name)));
    }

    void settlePending(std::size_t index) {
        if (surveys_[index].pending.empty()) return;
        adoptUnit(index);
        adoptInches(index);
        Column& column = columns_[index];
        const bool like_thousands = suggestsThousands(index);
        bool converted = false;
        for (const auto& [row, cell] : surveys_[index].pending) {
            const Numeral numeral = numeralOf(*cell);
            std::optional<double> value = numeral.value;
            if (numeral.ambiguous && cell->kind == CellKind::Numeral) {
                value = settleMark(*cell, numeral, index, like_thousands);
            }
            if (numeral.fraction && numeral.unit.empty() && column.unit != "in") value.reset();
            const std::optional<double> factor = numeral.unit.empty() ? 1.0 : unitFactor(numeral.unit, column.unit);
            if (value && factor && std::isfinite(*value * *factor)) {
                column.numbers[row] = *value * *factor;
                converted |= *factor != 1;
            } else {
                column.setText(row, grid_.shown(*cell));
            }
        }
        if (converted)
            layout_.notes.push_back(
                fmt::format("Cells of {} in other units were converted.", inQuotes(column.header())));
    }

    /// A speed merged down over its three repeats holds for each of them.
    void fillMergedCells() {
        const RowList& body = layout_.body;
        std::vector<MergedRange> merges = grid_.merges();
        std::ranges::sort(merges, {}, &MergedRange::first_line);
        std::vector<std::size_t> done_to_line(columns_.size());  // ranges overlap only in a damaged file
        for (const MergedRange& range : merges) {
            const std::size_t index = range.first_column < index_.size() ? index_[range.first_column] : kNoColumn;
            if (index == kNoColumn || range.first_line <= done_to_line[index]) continue;
            const std::size_t top = std::ranges::lower_bound(body, range.first_line, {},
                                                             [](const Row* row) -> std::size_t { return row->line; }) -
                                    body.begin();
            if (top == body.size() || body[top]->line != range.first_line) continue;
            done_to_line[index] = range.last_line;
            Column& column = columns_[index];
            for (std::size_t row = top + 1; row < body.size() && body[row]->line <= range.last_line; ++row) {
                column.setNumber(row, column.numbers[top]);
                if (column.hasText(top)) column.setText(row, column.texts[top]);
            }
        }
    }

    const Grid& grid_;
    std::optional<char> stated_mark_;
    TableLayout& layout_;
    std::vector<Column>& columns_;
    std::vector<ColumnSurvey> surveys_;
    std::vector<std::size_t> index_;  // the table's column for each of the grid's
    MarkCounts file_marks_;
    bool noted_mark_ = false;
};

/// The unit in "kN" or "Thrust (kN)", if it is one that this column could be in and is not its own.
std::optional<std::string> otherUnitFor(const Column& column, std::string_view label) {
    std::optional<std::string> unit = unitOfLabel(label, column.name);
    if (const NameAndUnit parts = splitHeader(label); !unit && equalsIgnoringCase(parts.name, column.name))
        unit = parts.unit;
    if (!unit || unit->empty() || *unit == column.unit) return std::nullopt;
    return unitFactor(*unit, column.unit) || unitSuitsName(*unit, column.name) ? unit : std::nullopt;
}

/// A second units row among the trials would leave the numbers under it in the unit of the first.
void rejectChangeOfUnit(const Grid& grid, const TableLayout& layout, const std::vector<Column>& columns) {
    const ColumnCensus census(grid, layout.body);
    for (const RowList* rows : {&layout.passed_over, &layout.body}) {
        for (const Row* row : *rows) {
            if (row->numbers > 0 || row->line <= layout.body.front()->line || row->line >= layout.body.back()->line)
                continue;
            for (std::size_t i = 0; i < columns.size(); ++i) {
                const Cell* cell = row->at(layout.columns[i]);
                if (!cell || !cell->isWord() || census.holdsWords(cell->column)) continue;
                const std::optional<std::string> unit = otherUnitFor(columns[i], grid.text(*cell));
                if (!unit) continue;
                reject(
                    "{0}: line {1} changes the unit of {2} to {3}; delete it and write {3} after each number that is "
                    "in that unit, or read only the rows above it with {5} {4}",
                    grid.name(), row->line, inQuotes(columns[i].header()), *unit, row->line - 1,
                    OptionName("--last-line"));
            }
        }
    }
}

}  // namespace

std::optional<char> fillColumns(const Grid& grid, const ImportOptions& options, TableLayout& layout,
                                std::vector<Column>& columns) {
    rejectChangeOfUnit(grid, layout, columns);
    return ColumnFiller(grid, options.decimal_mark, layout, columns).fill();
}

}  // namespace swarf::reading
