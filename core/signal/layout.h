#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/message.h"
#include "core/data/table.h"
#include "core/signal/cells.h"

namespace swarf::signal {

inline constexpr std::string_view kDynoWare = "DynoWare", kLabView = "LabVIEW", kPlainTable = "table";

enum class ColumnUse { Skip, Time, Channel };

struct FileColumn {
    std::string name, unit;
    ColumnUse use = ColumnUse::Skip;
};

/// What the first lines of a recording say about the rest.
struct FileLayout {
    std::string_view format = kPlainTable;
    RowSyntax syntax;
    std::size_t header_lines = 0;
    std::vector<FileColumn> columns;
    std::optional<double> stated_rate_hz, stated_samples;
    bool simulated = false;
    std::vector<Column> settings;
    std::vector<Message> notes;
    /// Of the rows among the first lines.
    std::size_t probed_rows = 0;
    std::optional<double> probed_time_step;  // if the time rises all through them

    const FileColumn* timeColumn() const;
};

/// `head` is whole lines of UTF-8. Throws InputError if they hold no rows of numbers.
FileLayout findLayout(std::string_view head, std::string_view file_name);

}  // namespace swarf::signal
