#include "core/data/reading/delimited.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/reading/numeral.h"
#include "core/data/table_writer.h"

namespace swarf::reading {
namespace {

constexpr std::size_t kSeparatorSampleBytes = 1U << 16U;

/// Exports keep a spreadsheet from reformatting a number by writing `="0.10"` or `'0.10`.
std::string_view withoutNumberGuard(std::string_view field) {
    std::string_view inner;
    if (field.starts_with('\'')) inner = field.substr(1);
    if (field.size() > 3 && field.starts_with("=\"") && field.ends_with('"')) inner = field.substr(2, field.size() - 3);
    return readNumeral(inner) ? inner : field;
}

/// RFC 4180, and what people type: blanks around quotes, and quotes inside a bare field, as in `1/4" drill`.
class FieldScanner {
public:
    FieldScanner(std::string_view text, std::size_t first_line, Grid& grid, bool whole_file)
        : text_(text), line_(first_line), grid_(grid), whole_file_(whole_file) {}

    void addAll() {
        while (at_ < text_.size()) {
            const std::size_t first_line = line_;
            std::size_t column = 0;
            do {
                grid_.addText(first_line, column++, withoutFormulaGuard(withoutNumberGuard(nextField())));
            } while (at_ < text_.size() && text_[at_++] == grid_.separator);
            if (at_ < text_.size() && text_[at_ - 1] == '\r' && text_[at_] == '\n') ++at_;
            grid_.endRecord(line_++, column);
        }
    }

private:
    bool endsField(std::size_t at) const {
        return at == text_.size() || text_[at] == grid_.separator || text_[at] == '\n' || text_[at] == '\r';
    }
    std::size_t afterSpaces(std::size_t at) const { return std::min(text_.find_first_not_of(' ', at), text_.size()); }

    std::string_view nextField() {
        const std::size_t start = afterSpaces(at_);
        if (start < text_.size() && text_[start] == '"' && takeQuoted(start + 1)) return unquoted_;
        for (at_ = start; !endsField(at_);) ++at_;
        return text_.substr(start, at_ - start);
    }

    bool takeQuoted(std::size_t start) {
        std::size_t close = text_.find('"', start);
        while (close < text_.size() - 1 && text_[close + 1] == '"') close = text_.find('"', close + 2);
        // A lone quote is a ditto mark, and must not swallow the lines down to the next.
        if (const std::string_view inside = text_.substr(start, close - start);
            inside.starts_with(grid_.separator) && inside.find_first_of("\r\n") != std::string_view::npos) {
            return false;
        }
        if (close == std::string_view::npos && whole_file_) {
            reject("{}: a quote (\") is opened and never closed; close it or remove it", Place(grid_.name(), line_));
        }
        if (close == std::string_view::npos || !endsField(afterSpaces(close + 1))) return false;
        unquoted_.clear();
        for (std::size_t at = start; at < close; ++at) {
            if (text_[at] == '"' || (text_[at] == '\r' && text_[at + 1] == '\n')) ++at;
            unquoted_ += text_[at] == '\r' ? '\n' : text_[at];
            if (unquoted_.back() == '\n') ++line_;
        }
        at_ = afterSpaces(close + 1);
        return true;
    }

    std::string_view text_;
    std::size_t at_ = 0, line_;
    Grid& grid_;
    bool whole_file_;
    std::string unquoted_;
};

Grid splitAt(char separator, std::string_view text, std::size_t first_line, Grid grid, bool whole_file) {
    grid.separator = separator;
    if (separator == ' ') {
        addBlankSeparated(text, first_line, grid);
    } else {
        FieldScanner(text, first_line, grid, whole_file).addAll();
    }
    grid.finish();
    return grid;
}

/// What one separator makes of the start of a file.
struct SeparatorTrial {
    char separator = '\t';
    std::size_t numeral_bytes = 0;  // the right one leaves whole numbers between its marks
    std::size_t divided_rows = 0, rows = 0;
    bool has_header = false;      // a line of words
    bool divides_header = false;  // into as many fields as some line of numbers
};

SeparatorTrial trySeparator(char separator, std::string_view sample, const std::string& name) {
    const Grid grid = splitAt(separator, sample, 1, Grid(name, {}), false);
    SeparatorTrial trial{separator};
    std::size_t header_fields = 0;
    for (const Row& row : grid.rows()) {
        ++trial.rows;
        trial.has_header |= row.numbers == 0;
        if (row.fields < 2) continue;
        ++trial.divided_rows;
        if (row.numbers == 0 || trial.rows == 1) header_fields = row.words > 0 ? row.fields : 0;
        trial.divides_header |= row.numbers > 0 && row.fields == header_fields;
        for (const Cell& cell : row.cells) trial.numeral_bytes += cell.isNumber() ? cell.text.size : 0;
    }
    return trial;
}

/// Whether nearly every line is one number, as "0,125" or "1 200" may be.
bool couldBeOneColumn(std::string_view sample, const std::string& name) {
    const Grid grid = splitAt('\t', sample, 1, Grid(name, {}), false);
    const auto rows = grid.rows();
    const auto first = std::ranges::find_if(rows, [](const Row& row) { return row.numbers > 0; });
    const auto numbers = std::count_if(first, rows.end(), [](const Row& row) { return row.numbers > 0; });
    if (grid.width() != 1 || first == rows.begin() || numbers == 0) return false;
    const bool one_name = std::ranges::count(grid.text(first[-1].cells.front()), ',') < 2;
    return one_name && numbers * 4 >= (rows.end() - first) * 3;
}

char findSeparator(std::string_view text, const std::string& name) {
    std::string_view sample = text.substr(0, kSeparatorSampleBytes);
    if (sample.size() < text.size()) sample = sample.substr(0, sample.find_last_of("\r\n"));
    SeparatorTrial best = trySeparator('\t', sample, name);
    for (const char separator : {';', '|', ','}) {
        const SeparatorTrial trial = trySeparator(separator, sample, name);
        const bool no_numbers = trial.numeral_bytes == 0 && best.numeral_bytes == 0;
        if (no_numbers ? trial.divided_rows > best.divided_rows : trial.numeral_bytes > best.numeral_bytes)
            best = trial;
    }
    const bool most_rows = best.divided_rows * 2 > best.rows;
    if (best.divides_header && (most_rows || best.separator != ',')) return best.separator;
    if (most_rows && best.separator != ',' && best.separator != '\t') return best.separator;

    // Blanks also stand inside names and commas inside numbers, so these two need more proof.
    const SeparatorTrial blanks = trySeparator(' ', sample, name);
    if (!best.divides_header && !blanks.divides_header && couldBeOneColumn(sample, name)) return '\t';
    if (!best.divides_header && blanks.divides_header && blanks.numeral_bytes >= best.numeral_bytes) return ' ';
    const bool blanks_better = blanks.numeral_bytes > best.numeral_bytes &&
                               (blanks.divides_header || !blanks.has_header || best.separator != '\t' || !most_rows);
    if (blanks_better && blanks.divided_rows * 2 > blanks.rows) return ' ';
    return best.numeral_bytes == 0 && couldBeOneColumn(sample, name) ? '\t' : best.separator;
}

/// Excel's "sep=;".
std::optional<char> statedSeparator(std::string_view line) {
    if (line.starts_with('"')) line.remove_prefix(1);
    if (line.size() < 5 || !equalsIgnoringCase(line.substr(0, 4), "sep=")) return std::nullopt;
    return static_cast<unsigned char>(line[4]) < 0x80 ? std::optional(line[4]) : std::nullopt;
}

}  // namespace

std::string_view takeLine(std::string_view& text) {
    const auto end = std::ranges::find_if(text, [](char letter) { return letter == '\n' || letter == '\r'; });
    const std::string_view line(text.begin(), end);
    text.remove_prefix(line.size());
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return line;
}

Grid readDelimited(std::string_view text, const std::string& name, std::optional<char> separator,
                   const Progress& progress) {
    std::string_view rest = text;
    const std::optional<char> stated = statedSeparator(takeLine(rest));
    if (stated) text = rest;
    if (!separator) separator = stated ? *stated : findSeparator(text, name);
    return splitAt(*separator, text, stated ? 2 : 1, Grid(name, progress), true);
}

}  // namespace swarf::reading
