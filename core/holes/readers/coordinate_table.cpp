#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "core/base/error.h"
#include "core/base/lines.h"
#include "core/base/text.h"
#include "core/data/import.h"
#include "core/data/reading/numeral.h"
#include "core/holes/readers/readers.h"

namespace swarf {
namespace {

/// Names are compared in small letters, without spaces or signs: "X Loc." is "xloc".
const Column* columnNamed(const Table& table, std::initializer_list<std::string_view> names) {
    for (const std::string_view wanted : names) {
        for (const Column& column : table.columns) {
            std::string name = toLower(column.name);
            std::erase_if(name, [](char c) { return c > 0 && !isAsciiLetter(c) && !isAsciiDigit(c); });
            if (name == wanted) return &column;
        }
    }
    return nullptr;
}

/// As the hole tables of CAD systems and the placement lists of board tools name an axis.
const Column* axisColumn(const Table& table, const std::string& axis) {
    return columnNamed(table, {axis, axis + "loc", axis + "pos", axis + "position", axis + "coord", axis + "coordinate",
                               axis + "dim", axis + "location", axis + "axis", axis + "koordinate", "pos" + axis,
                               "position" + axis, "center" + axis, "centre" + axis, "hole" + axis, "location" + axis});
}

bool saysThrough(std::string_view text) {
    const std::string word = toLower(trim(text));
    return word.starts_with("thru") || word.starts_with("through") || word == "yes" || word == "y" || word == "true" ||
           word == "x" || word == "1";
}

/// The number of "Ø6,5 THRU" or "1/4". No hole is a metre across, so "Ø6,500" is no thousands.
std::optional<reading::Numeral> sizeIn(std::string_view text, bool diameter) {
    for (const std::string_view sign : {"Ø", "ø", "⌀", "<MOD-DIAM>"}) {
        if (diameter && text.starts_with(sign)) text.remove_prefix(sign.size());
    }
    const std::size_t words = std::min(toLower(text).find(" thr"), text.size());
    if (words < text.size() && !saysThrough(text.substr(words))) return std::nullopt;
    const std::optional<reading::Numeral> size = reading::readNumeral(trim(text.substr(0, words)));
    return size && size->ambiguous && !diameter ? std::nullopt : size;
}

class CoordinateTable {
public:
    CoordinateTable(const Table& table, const HoleFileOptions& options)
        : table_(table),
          options_(options),
          x_(axisColumn(table, "x")),
          y_(axisColumn(table, "y")),
          diameter_(columnNamed(table, {"diameter", "dia", "diam", "holediameter", "holedia", "drilldiameter", "d", "Ø",
                                        "ø", "⌀", "size", "holesize", "drillsize", "durchmesser"})),
          depth_(columnNamed(table, {"depth", "holedepth", "drilldepth", "zdepth", "tiefe", "thickness"})),
          z_(depth_ ? nullptr : axisColumn(table, "z")),
          through_(columnNamed(table, {"through", "thru"})),
          tool_(columnNamed(table, {"tool", "toolno", "toolnumber"})) {}

    HolePattern read() {
        HolePattern pattern{table_.name, "table", {}, table_.notes};
        if (!x_ && !y_ && table_.columns.size() == 2 && table_.columns.front().name == "Column 1") {
            x_ = &table_.columns.front();
            y_ = &table_.columns.back();
            pattern.notes.emplace_back("the two columns are taken as X and Y");
        }
        if (!x_ || !y_) {
            reject(
                "{}: line 1: this is not DXF, Excellon or G-code, nor a table with columns named X and Y. Name the "
                "columns such as X (mm), Y (mm), Diameter (mm) and Depth (mm)",
                table_.name);
        }
        settleUnit(pattern.notes);
        for (std::size_t row = 0; row < table_.rowCount(); ++row) {
            checkHoleCount(row + 1, table_.name, row + 1);
            pattern.holes.push_back(tidied(holeAt(row)));
        }
        if (z_) pattern.notes.emplace_back("a Z below 0 is taken as the bottom of the hole");
        return pattern;
    }

private:
    /// For the columns that state none.
    void settleUnit(std::vector<Message>& notes) {
        std::vector<std::string> bare;
        for (const Column* column : {x_, y_, diameter_, depth_, z_}) {
            if (column && column->unit.empty()) bare.push_back(inQuotes(column->name));
            if (column && unit_.empty()) unit_ = column->unit;
        }
        if (unit_.empty() || options_.units) unit_ = options_.units == UnitSystem::Inch ? "in" : "mm";
        if (!bare.empty() && !options_.units) {
            notes.push_back(message("no unit is given for {}: taken as {}; {} says otherwise", join(bare),
                                    printable(unit_), OptionName("--units")));
        }
    }

    /// Nothing for an empty cell.
    std::optional<double> lengthMm(const Column* column, std::size_t row) const {
        if (!column || column->isMissing(row)) return std::nullopt;
        std::string_view unit = column->unit.empty() ? unit_ : column->unit;
        double value = column->numbers[row];
        if (column->hasText(row)) {
            const std::optional<reading::Numeral> size = sizeIn(column->texts[row], column == diameter_);
            if (size && !size->unit.empty()) unit = size->unit;
            if (!size || (size->fraction && unit != "in")) {
                reject("{}: {} is not a number{}", table_.place(row, *column), inQuotes(column->texts[row]),
                       size ? message(" of millimetres; if the sizes are inches, say so in the header or with {}",
                                      OptionName("--units"))
                            : "");
            }
            value = size->value;
        }
        const std::optional<double> factor = unitFactor(unit, "mm");
        if (!factor) reject("{}: {} is not a unit of length", table_.place(row, *column), inQuotes(unit));
        if (!(std::abs(value * *factor) <= kMaxLengthMm)) reject("{}: this is over 100 m", table_.place(row, *column));
        return value * *factor;
    }

    Hole holeAt(std::size_t row) const {
        for (const Column* axis : {x_, y_}) {
            if (axis->isMissing(row)) reject("{}: a hole needs both X and Y", table_.place(row, *axis));
        }
        Hole hole{HolePosition{*lengthMm(x_, row), *lengthMm(y_, row)}, lengthMm(diameter_, row)};
        if (hole.diameter_mm && *hole.diameter_mm <= 0) {
            reject("{}: a diameter must be above 0", table_.place(row, *diameter_));
        }
        if (depth_ && depth_->hasText(row) && saysThrough(depth_->texts[row])) {
            hole.through = true;
        } else if (depth_) {
            hole.depth_mm = std::abs(lengthMm(depth_, row).value_or(0));
        } else {
            hole.depth_mm = std::max(0.0, -lengthMm(z_, row).value_or(0));
        }
        if (through_ && saysThrough(through_->cellText(row))) hole.through = true;
        if (diameter_ && diameter_->hasText(row)) {
            const std::string& size = diameter_->texts[row];
            hole.through = hole.through || toLower(size).find(" thr") != std::string::npos;
        }
        if (const double tool = tool_ ? tool_->numbers[row] : 0; tool > 0 && tool < 1e8 && tool == std::floor(tool)) {
            hole.tool = static_cast<int>(tool);
        }
        return hole;
    }

    const Table& table_;
    const HoleFileOptions& options_;
    const Column *x_, *y_, *diameter_, *depth_, *z_, *through_, *tool_;
    std::string unit_;
};

}  // namespace

HolePattern parseTableHoles(std::string_view bytes, std::string_view name, const HoleFileOptions& options) {
    const Table table =
        parseTable(bytes, name, {.sheet = options.sheet, .decimal_mark = options.decimal_mark}, {options.stop});
    return CoordinateTable(table, options).read();
}

}  // namespace swarf
