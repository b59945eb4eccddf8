#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/reading/numeral.h"
#include "core/data/reading/split_numbers.h"
#include "core/data/reading/summary_labels.h"
#include "core/data/reading/table_layout.h"
#include "core/data/table_limits.h"

namespace swarf::reading {
namespace {

constexpr std::size_t kMostSummaryRows = 12;

RowList rowsWithNumbers(RowList rows) {
    std::erase_if(rows, [](const Row* row) { return row->numbers == 0; });
    return rows;
}

std::size_t usualCellCount(const RowList& rows) {
    std::vector<std::size_t> counts;
    for (const Row* row : rows) {
        if (row->numbers > 0) counts.push_back(row->cells.size());
    }
    if (counts.empty()) return 0;
    std::nth_element(counts.begin(), counts.begin() + counts.size() / 2, counts.end());
    return counts[counts.size() / 2];
}

/// The cell that most surely marks a row as a summary, for each row that has one.
using SummaryLabels = std::map<const Row*, std::pair<const Cell*, SummarySign>>;

SummaryLabels findSummaryLabels(const Grid& grid, const RowList& rows) {
    constexpr std::size_t kWordsRemembered = 1000;
    std::map<std::string_view, SummarySign> known;  // levels come again and again
    SummaryLabels labels;
    for (const Row* row : rows) {
        SummarySign surest = SummarySign::None;
        for (const Cell& cell : row->cells) {
            if (!cell.isWord()) continue;
            const auto found = known.find(grid.text(cell));
            const SummarySign sign = found == known.end() ? summarySignOf(grid.text(cell)) : found->second;
            if (known.size() < kWordsRemembered) known.emplace(grid.text(cell), sign);
            if (sign <= surest) continue;
            surest = sign;
            labels[row] = {&cell, sign};
        }
    }
    return labels;
}

RowList unlabelledRows(RowList rows, const SummaryLabels& labels) {
    std::erase_if(rows, [&labels](const Row* row) { return row->numbers == 0 || labels.contains(row); });
    return rows;
}

/// The value and half of its last digit's worth. A mark in doubt is taken for a decimal one, which is enough to
/// compare.
std::pair<double, double> roughValue(const Grid& grid, const Cell& cell) {
    if (cell.kind != CellKind::Numeral) return {cell.number, 1e-9 * std::abs(cell.number)};
    const std::string_view text = grid.text(cell);
    const std::size_t mark = text.find_last_of(".,");
    const double decimals = mark == std::string_view::npos ? 0 : static_cast<double>(text.size() - mark - 1);
    return {readNumeral(text).value_or(Numeral{}).value, 0.51 * std::pow(10, -decimals)};
}

/// Tells trials from the other lines that people put among and under them.
class RowSorter {
public:
    RowSorter(const Grid& grid, TableLayout& layout)
        : grid_(grid),
          layout_(layout),
          census_(grid, rowsWithNumbers(layout.body)),
          usual_cells_(usualCellCount(layout.body)),
          labels_(findSummaryLabels(grid, layout.body)),
          plain_rows_(unlabelledRows(layout.body, labels_)),
          plain_census_(grid, plain_rows_) {}

    void dropLinesAmongTrials() {
        RowList kept;
        std::size_t group_start = 0;  // of the rows that a summary here would cover
        for (const Row* row : layout_.body) {
            if (isRule(*row) || repeatsHeader(*row)) continue;
            const auto group = std::span(kept).subspan(group_start);
            const bool summary = labels_.contains(row) &&
                                 (summarises(*row, group) || statesLimits(*row) || isLabelledAside(*row, group));
            const bool aside = summary || isComment(grid_, *row) || isRemark(*row) || numbersTheColumns(*row);
            (aside ? layout_.passed_over : kept).push_back(row);
            if (summary || isSummary(*row)) group_start = kept.size();
        }
        layout_.body = std::move(kept);
    }

    void dropLinesUnderTrials() {
        RowList& body = layout_.body;
        std::size_t end = body.size();
        for (std::size_t i = body.size(); i > 1 && couldBeFootnote(*body[i - 1]); --i) {
            if (body[i - 1]->after_blank) end = i - 1;
        }
        for (std::size_t dropped = 0; end > 1 && dropped < kMostSummaryRows; ++dropped, --end) {
            const std::span<const Row* const> above(body.data(), end - 1);
            if (!hasNewSummaryLabel(*body[end - 1], above) && !isUnlabelledSummary(*body[end - 1], above)) break;
        }
        layout_.passed_over.insert(layout_.passed_over.end(), body.begin() + end, body.end());
        body.resize(end);
        if (end > 1 && looksLikeUnlabelledSummary(*body.back(), std::span(body).first(end - 1))) {
            layout_.notes.push_back(
                message("Line {} was read as a trial; if it is the sum or the mean of those above, set {} {}.",
                        body.back()->line, OptionName("--last-line"), body[end - 2]->line));
        }
    }

private:
    bool startsWithStrayWord(const Row& row) const {
        return row.cells.front().isWord() && census_.holdsNumbers(row.cells.front().column);
    }
    bool isRule(const Row& row) const {
        return row.numbers == 0 && std::ranges::all_of(row.cells, [this](const Cell& cell) {
                   const std::string_view text = grid_.text(cell);
                   return text.size() > 2 && text.find_first_not_of("-=_:+| ") == std::string_view::npos;
               });
    }
    bool repeatsHeader(const Row& row) const {
        const auto same = [&](const Row* header) { return header && haveSameText(grid_, row, *header); };
        return row.words > 0 && (std::ranges::any_of(layout_.header, same) || same(layout_.units));
    }
    bool isRemark(const Row& row) const {
        const bool short_line = row.cells.size() * 2 <= usual_cells_;
        if (!short_line || !row.cells.front().isWord()) return false;
        // One word in a column of labels is a trial that has no results yet.
        const bool label = census_.holdsWords(row.cells.front().column) &&
                           grid_.text(row.cells.front()).find_first_of(" :") == std::string_view::npos;
        return startsWithStrayWord(row) || (row.numbers == 0 && !label);
    }
    bool couldBeFootnote(const Row& row) const {
        return row.numbers == 0 || startsWithStrayWord(row) || (row.cells.size() == 1 && usual_cells_ > 2);
    }
    bool isSummary(const Row& row) const {
        if (!labels_.contains(&row)) return false;
        const Cell& first = row.cells.front();
        const SummarySign sign = first.isWord() ? summarySignOf(grid_.text(first)) : SummarySign::None;
        return sign > SummarySign::Weak || (sign == SummarySign::Weak && plain_census_.holdsNumbers(first.column));
    }

    /// "USL" or "Cpk" first; or "Nominal" first, and then a gap where every trial has a setting.
    bool statesLimits(const Row& row) const {
        const auto [label, sign] = labels_.at(&row);
        if (label != &row.cells.front() || plain_rows_.empty()) return false;
        const std::size_t next = label->column + 1U;
        return sign == SummarySign::Sure || (plain_rows_.size() > 1 && row.numbers > 0 && next < grid_.width() &&
                                             !row.at(next) && plain_census_.filled(next) == plain_rows_.size());
    }

    /// "Average" in a column of remarks, under all the trials or borne out by the numbers. Where most trials have a
    /// word there it is a rating, and a lone "max" may be a remark on the last trial.
    bool isLabelledAside(const Row& row, std::span<const Row* const> above) const {
        const auto [label, sign] = labels_.at(&row);
        if (plain_rows_.size() < 2 || plain_census_.filled(label->column) * 2 >= plain_rows_.size()) return false;
        if (label == &row.cells.front() || row.numbers == 0) return false;
        if (sumsUp(row, above)) return true;
        if (sign == SummarySign::Weak || row.line < plain_rows_.back()->line) return false;
        const std::string word = toLower(grid_.text(*label));
        return !(word.starts_with("max") || word.starts_with("min")) || layout_.body.end()[-2] != plain_rows_.back();
    }

    /// "Mean" before the first number. Among words or after one it may be a level, so the numbers must bear it out,
    /// unless it follows another summary.
    bool summarises(const Row& row, std::span<const Row* const> above) const {
        for (const Cell& cell : row.cells) {
            if (cell.isNumber()) break;
            if (!cell.isWord()) continue;
            const bool first = &cell == &row.cells.front();
            if (!(first || census_.holdsNumbers(cell.column)) || summarySignOf(grid_.text(cell)) == SummarySign::None)
                continue;
            if (!first) return above.empty() ? &row != layout_.body.front() : sumsUp(row, above);
            return !census_.holdsWords(cell.column) || (row.numbers > 1 && sumsUp(row, above));
        }
        return false;
    }

    /// "1, 2, 3, 4" right under the names, as printed forms have it, above settings of quite another size.
    bool numbersTheColumns(const Row& row) const {
        const RowList& body = layout_.body;
        if (&row != body.front() || layout_.header.empty() || body.size() < 2 || row.cells.size() < 4) return false;
        for (std::size_t i = 0; i < row.cells.size(); ++i) {
            if (grid_.shown(row.cells[i]) != std::to_string(i + 1)) return false;
        }
        return std::ranges::any_of(body[1]->cells, [this](const Cell& cell) {
            return cell.isNumber() && roughValue(grid_, cell).first >= 100;
        });
    }

    /// "Max" under a column of "Min" and "Max" is one more level of a setting.
    bool hasNewSummaryLabel(const Row& row, std::span<const Row* const> above) const {
        const Cell& label = row.cells.front();
        return isSummary(row) && std::ranges::none_of(above, [&](const Row* other) {
                   const Cell* cell = other->at(label.column);
                   return cell && grid_.text(*cell) == grid_.text(label);
               });
    }

    /// A middle level is often the mean of its column, so a row that only repeats numbers from above is a trial.
    bool looksLikeUnlabelledSummary(const Row& row, std::span<const Row* const> above) const {
        if (above.size() < 3 || row.words > 0 || row.at(above.back()->cells.front().column)) return false;
        const auto is_new = [&](const Cell& cell) {
            return cell.isNumber() && std::ranges::none_of(above, [&](const Row* other) {
                       const Cell* each = other->at(cell.column);
                       return each && each->isNumber() &&
                              roughValue(grid_, *each).first == roughValue(grid_, cell).first;
                   });
        };
        return sumsUp(row, above) && std::ranges::any_of(row.cells, is_new);
    }
    /// One number may match by chance.
    bool isUnlabelledSummary(const Row& row, std::span<const Row* const> above) const {
        return row.numbers > 1 && looksLikeUnlabelledSummary(row, above);
    }

    /// Whether each of its numbers is the sum or the mean of those above it.
    bool sumsUp(const Row& row, std::span<const Row* const> above) const {
        bool varies = false;
        for (const Cell& cell : row.cells) {
            if (!cell.isNumber()) continue;
            const auto [value, slack] = roughValue(grid_, cell);
            double sum = 0;
            double count = 0;
            for (const Row* other : above) {
                const Cell* each = other->at(cell.column);
                if (!each || !each->isNumber()) continue;
                const double number = roughValue(grid_, *each).first;
                sum += number;
                ++count;
                varies |= number != value;
            }
            if (count < 2 || (std::abs(sum - value) > slack && std::abs(sum / count - value) > slack)) return false;
        }
        return varies;
    }

    const Grid& grid_;
    TableLayout& layout_;
    ColumnCensus census_;
    std::size_t usual_cells_;
    SummaryLabels labels_;
    RowList plain_rows_;  // with numbers and no such label
    ColumnCensus plain_census_;
};

/// In a text file a cell too many, or too few between blanks, would put numbers under the wrong names.
void checkFieldCounts(const Grid& grid, TableLayout& layout) {
    std::size_t fields = 0;
    for (const Row* row : layout.header) fields = std::max<std::size_t>(fields, row->fields);
    if (layout.header.empty()) {
        std::map<std::size_t, std::size_t> rows_by_fields;
        for (const Row* row : layout.body) ++rows_by_fields[row->fields];
        fields = std::ranges::max_element(rows_by_fields, {}, [](const auto& entry) { return entry.second; })->first;
    }
    // A separator at the end of every line is no cell.
    const auto ends_empty = [](const Row* row) { return !row->at(row->fields - 1U); };
    if (fields > 1 && !layout.header.empty() && std::ranges::all_of(layout.header, ends_empty) &&
        std::ranges::all_of(layout.body, [&](const Row* row) { return row->fields < fields; })) {
        --fields;
    }
    const Row* lowest = layout.units ? layout.units : layout.header.empty() ? nullptr : layout.header.back();
    if (grid.separator == ' ' && lowest && lowest->fields < fields) {
        reject("{}: line {} has {} for {} columns, so they cannot be matched; write - where a column has none",
               grid.name(), lowest->line, counted(lowest->fields, "label"), fields);
    }
    RowList regular = layout.body;
    std::erase_if(regular, [fields](const Row* row) { return row->fields > fields; });
    const ColumnCensus census(grid, regular.empty() ? layout.body : regular);

    RowList short_rows;
    for (const Row* row : layout.body) {
        if (row->fields < fields) short_rows.push_back(row);
        if (row->fields == fields || (row->fields < fields && grid.separator != ' ')) continue;
        const bool shifted = grid.separator == ' ' || std::ranges::any_of(row->cells, [&](const Cell& cell) {
                                 if (cell.column >= fields) return !cell.isWord();
                                 return cell.isNumber() ? !census.holdsNumbers(cell.column)
                                                        : cell.isWord() && census.holdsNumbers(cell.column);
                             });
        if (!shifted) continue;
        reject("{}: line {} has {} where {} {}, so its numbers cannot be matched to the columns; {}", grid.name(),
               row->line, counted(row->fields, "cell"), layout.header.empty() ? "most have" : "the header has", fields,
               grid.separator == ' '
                   ? message("write na in an empty cell and put quotes round a name with spaces, or set {}",
                             OptionName("--separator"))
               : grid.separator == ',' ? message("put quotes round a cell with a comma in it, or set {} or {}",
                                                 OptionName("--separator"), OptionName("--first-line"))
                                       : message("give each column a name, or set {} or {}", OptionName("--separator"),
                                                 OptionName("--first-line")));
    }
    if (grid.separator == ',') checkForSplitNumbers(grid, fields, layout);
    if (!short_rows.empty()) {
        layout.notes.push_back(fmt::format(
            "Cells are missing from the end of {}, first on line {}; check that none is lost from the middle.",
            counted(short_rows.size(), "row"), short_rows.front()->line));
    }
}

/// A column with a name is kept. So is one without, unless it is a few cells that stand apart from the table.
void pickColumns(const Grid& grid, TableLayout& layout) {
    const ColumnCensus census(grid, layout.body);
    std::vector<bool> kept(grid.width() + 1);
    for (const Row* row : layout.header) {
        const bool holds_names = row->cells.size() >= layout.header.back()->cells.size();
        for (const Cell& cell : row->cells) {
            if (holds_names || census.filled(cell.column) > 0) kept[cell.column] = true;
        }
    }
    std::size_t stray_cells = 0;
    for (std::size_t column = 0; column < grid.width(); ++column) {
        const bool touches = (column > 0 && kept[column - 1]) || kept[column + 1];
        const std::size_t filled = census.filled(column);
        if (filled > 0 && (touches || filled * 2 >= layout.body.size())) kept[column] = true;
        if (kept[column]) layout.columns.push_back(column);
        stray_cells += kept[column] ? 0 : filled;
    }
    if (stray_cells > 0)
        layout.notes.push_back(fmt::format("Passed over {} beside the table.", counted(stray_cells, "cell")));
    std::erase_if(layout.body, [&kept](const Row* row) {
        return std::ranges::none_of(row->cells, [&kept](const Cell& cell) { return kept[cell.column]; });
    });
}

void notePassedOver(const Grid& grid, TableLayout& layout) {
    constexpr std::size_t kLinesQuoted = 3;
    if (layout.passed_over.empty()) return;
    std::ranges::sort(layout.passed_over, {}, &Row::line);
    std::vector<std::string> lines;
    for (const Row* row : layout.passed_over) {
        if (lines.size() == kLinesQuoted && row != layout.passed_over.back()) continue;
        const auto word = std::ranges::find_if(row->cells, &Cell::isWord);
        const Cell& quoted = word == row->cells.end() ? row->cells.front() : *word;
        lines.push_back(fmt::format("line {} ({})", row->line, inQuotes(grid.shown(quoted))));
    }
    const std::size_t more = layout.passed_over.size() - lines.size();
    layout.notes.push_back(
        fmt::format("Passed over {}{}.", join(lines), more > 0 ? fmt::format(" and {} more", more) : ""));
}

void noteHiddenRows(const Grid& grid, TableLayout& layout) {
    const auto hidden = [&grid](const Row* row) { return grid.hidden_lines.contains(row->line); };
    const auto first = std::ranges::find_if(layout.body, hidden);
    if (first == layout.body.end()) return;
    layout.notes.push_back(fmt::format("The sheet hides {}, first on line {}; hidden rows were read like the rest.",
                                       counted(std::ranges::count_if(layout.body, hidden), "row"), (*first)->line));
}

}  // namespace

void keepTrials(const Grid& grid, const ImportOptions& options, TableLayout& layout) {
    RowSorter sorter(grid, layout);
    sorter.dropLinesAmongTrials();
    if (!options.last_line) sorter.dropLinesUnderTrials();
    if (!layout.body.empty() && layout.body.front()->fields > 0) checkFieldCounts(grid, layout);
    pickColumns(grid, layout);
    if (layout.body.empty()) {
        reject("{}: has no rows under its header; add the trials, or set {} and {}", grid.name(),
               OptionName("--first-line"), OptionName("--header-lines"));
    }
    if (layout.body.size() > kMaxTableRows || layout.columns.size() > kMaxTableColumns ||
        layout.body.size() * layout.columns.size() > kMaxTableCells) {
        rejectTableSize(grid.name());
    }
    notePassedOver(grid, layout);
    noteHiddenRows(grid, layout);
}

}  // namespace swarf::reading
