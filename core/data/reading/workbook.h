#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/data/reading/grid.h"

namespace swarf::reading {

struct SheetEntry {
    std::string name;
    bool hidden = false;
};

/// Formulas give their stored results, errors count as missing, and dates become ISO 8601 text.
class Workbook {
public:
    virtual ~Workbook() = default;
    /// Each sheet can be read once.
    virtual Grid readSheet(std::size_t index) = 0;

    std::vector<SheetEntry> sheets;
};

/// Null if the bytes are not a workbook. They must outlive it. Throws InputError for one that is damaged or too large.
std::unique_ptr<Workbook> openWorkbook(std::string_view bytes, const std::string& name, const Progress& progress);

/// The sheet with this name or number, or else the first in view that holds a table of numbers.
std::pair<std::size_t, Grid> readChosenSheet(Workbook& workbook, std::string_view sheet, const std::string& name);

/// `"Notes", "Trials"`.
std::string sheetList(const Workbook& workbook);

class ZipArchive;
std::unique_ptr<Workbook> openXlsx(std::unique_ptr<ZipArchive> archive);
std::unique_ptr<Workbook> openOds(const ZipArchive& archive);
std::unique_ptr<Workbook> openXls(std::string_view bytes, const std::string& name, const Progress& progress);

[[noreturn]] void rejectDamaged(std::string_view name, std::string_view cause);
[[noreturn]] void rejectPassword(std::string_view name);

}  // namespace swarf::reading
