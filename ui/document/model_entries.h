#pragma once

#include "core/project/project.h"

namespace swarf::ui {

/// The table that a model was trained on, which may since have been removed. kNoEntry for a model read from a file.
inline EntryId tableOfModel(const EntryInfo& model) {
    const auto table = model.sources.find("table");
    return table == model.sources.end() ? kNoEntry : table->second.id;
}

}  // namespace swarf::ui
