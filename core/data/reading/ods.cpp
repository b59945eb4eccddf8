#include <algorithm>
#include <optional>

#include "core/base/text.h"
#include "core/data/reading/workbook.h"
#include "core/data/reading/zip_archive.h"
#include "core/data/table_limits.h"

// OpenDocument spreadsheets: ODF 1.3 part 3, section 9.
namespace swarf::reading {
namespace {

/// One part holds every sheet, so all are read at once.
class OdsWorkbook final : public Workbook {
public:
    explicit OdsWorkbook(const ZipArchive& archive) : name_(archive.name()), progress_(archive.progress()) {
        if (archive.has("META-INF/manifest.xml")) {
            archive.parse("META-INF/manifest.xml", {[this](const XmlElement& element) {
                              if (element.name() == "encryption-data") rejectPassword(name_);
                          }});
        }
        archive.parse("content.xml", {[this](const XmlElement& element) { open(element); },
                                      [this](std::string_view name) { close(name); },
                                      [this](std::string_view text) { addText(text); }});
    }

    Grid readSheet(std::size_t index) override {
        grids_[index].finish();
        return std::move(grids_[index]);
    }

private:
    struct OdsCell {
        std::size_t column = 0, repeats = 1;
        std::optional<double> number;
        CellKind kind = CellKind::Number;
        std::string text;
        bool takes_text = false;
    };

    static bool isCell(std::string_view name) { return name == "table-cell" || name == "covered-table-cell"; }

    void open(const XmlElement& element) {
        const std::string_view name = element.name();
        // A comment or a drawing holds paragraphs, and even tables, that are not the cell's.
        if (ignored_depth_ > 0 || name == "annotation" || name == "shapes" || name == "dde-links" ||
            (in_cell_ && !in_paragraph_ && name != "p")) {
            ++ignored_depth_;
        } else if (in_cell_) {
            openInCell(element);
        } else if (name == "style") {
            style_ = element["name"];
        } else if (name == "table-properties" && element["display"] == "false") {
            hidden_styles_.push_back(style_);
        } else if (name == "table") {
            openSheet(element);
        } else if (name == "table-row") {
            row_repeats_ = element.count("number-rows-repeated", 1);
            row_hidden_ = element["visibility"] == "collapse" || element["visibility"] == "filter";
            column_ = 0;
        } else if (isCell(name) && !grids_.empty()) {
            openCell(element);
        }
    }

    void openSheet(const XmlElement& element) {
        constexpr std::size_t kMostSheets = 10'000;  // LibreOffice's own limit
        if (sheets.size() == kMostSheets) rejectTableSize(name_);
        sheets.push_back({std::string(element["name"]), std::ranges::count(hidden_styles_, element["style-name"]) > 0});
        grids_.emplace_back(name_, progress_);
        line_ = 1;
    }

    void openCell(const XmlElement& element) {
        in_cell_ = true;
        cell_ = {column_, element.count("number-columns-repeated", 1)};
        column_ += cell_.repeats;
        const std::size_t lines = element.count("number-rows-spanned", 1);
        const std::size_t columns = element.count("number-columns-spanned", 1);
        if (lines * columns > 1)
            grids_.back().addMerge({line_, line_ + lines - 1, cell_.column, cell_.column + columns - 1});
        if (element.name() == "covered-table-cell") return;

        const std::string_view type = element["value-type"];
        if (element.hasAttributeValue("value-type", "error")) {
            cell_.text = "#N/A";
        } else if (type == "date") {
            cell_.text = element["date-value"];
            if (cell_.text.ends_with("T00:00:00")) cell_.text.resize(cell_.text.size() - 9);
            std::ranges::replace(cell_.text, 'T', ' ');
        } else if (type == "boolean") {
            cell_.text = toUpper(element["boolean-value"]);
        } else if (type == "float" || type == "currency" || type == "percentage") {
            cell_.number = parseNumber(element["value"]);
            cell_.kind = type == "percentage" ? CellKind::Percent : CellKind::Number;
        } else if (type.empty() && !element["formula"].empty()) {
            ++grids_.back().uncalculated_formulas;
        } else {
            cell_.text = element["string-value"];
        }
        cell_.takes_text = cell_.text.empty();
    }

    void openInCell(const XmlElement& element) {
        const std::string_view name = element.name();
        in_paragraph_ = true;
        if (name == "line-break" || (name == "p" && !cell_.text.empty())) addText("\n");
        if (name == "tab") addText("\t");
        if (name == "s") addText(std::string(std::min<std::size_t>(element.count("c", 1), 100), ' '));
    }

    void addText(std::string_view text) {
        if (!in_paragraph_ || ignored_depth_ > 0 || !cell_.takes_text) return;
        cell_.text += text;
        if (cell_.text.size() > kMaxCellBytes) rejectDamaged(name_, "a cell holds more text than a spreadsheet allows");
    }

    void close(std::string_view name) {
        if (ignored_depth_ > 0) {
            --ignored_depth_;
        } else if (name == "p") {
            in_paragraph_ = false;
        } else if (isCell(name) && in_cell_) {
            in_cell_ = in_paragraph_ = false;
            // Older writers give an error the value 0, and only its text shows what it is.
            if (cell_.text.starts_with("Err:") || (cell_.text.starts_with('#') && !cell_.text.starts_with("##")))
                cell_.number.reset();
            if (cell_.number || !cell_.text.empty()) keepCell();
        } else if (name == "table-row" && !in_cell_) {
            closeRow();
        }
    }

    /// A repeat count is a few bytes that can ask for billions of cells, so they are counted before they are made.
    void keepCell() {
        if (cell_.repeats > kMaxTableCells || row_repeats_ > kMaxTableRows) rejectTableSize(name_);
        const std::size_t copies = std::max<std::size_t>(cell_.repeats * row_repeats_, 1);
        cells_ += copies;
        if (cells_ > kMaxTableCells) rejectTableSize(name_);
        text_bytes_ += cell_.number ? 0 : copies * cell_.text.size();
        if (text_bytes_ > kMaxTableBytes) rejectTableSize(name_);
        row_.push_back(std::move(cell_));
    }

    void closeRow() {
        for (std::size_t line = line_; line < line_ + row_repeats_ && !row_.empty(); ++line) {
            if (row_hidden_) grids_.back().hidden_lines.insert(line);
            for (const OdsCell& cell : row_) {
                for (std::size_t column = cell.column; column < cell.column + cell.repeats; ++column) {
                    if (cell.number) grids_.back().addNumber(line, column, *cell.number, cell.kind);
                    if (!cell.number) grids_.back().addText(line, column, cell.text);
                }
            }
        }
        line_ += row_repeats_;
        row_repeats_ = 1;
        row_.clear();
    }

    std::string name_;
    Progress progress_;
    std::vector<Grid> grids_;
    std::string style_;
    std::vector<std::string> hidden_styles_;
    std::vector<OdsCell> row_;
    OdsCell cell_;
    std::size_t line_ = 1, column_ = 0, row_repeats_ = 1, ignored_depth_ = 0, cells_ = 0, text_bytes_ = 0;
    bool in_cell_ = false, in_paragraph_ = false, row_hidden_ = false;
};

}  // namespace

std::unique_ptr<Workbook> openOds(const ZipArchive& archive) { return std::make_unique<OdsWorkbook>(archive); }

}  // namespace swarf::reading
