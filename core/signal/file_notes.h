#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/message.h"

namespace swarf {

/// Gathers the notes on many files, so that one which holds for forty of them is said once.
class FileNotes {
public:
    void add(std::string_view file_name, const std::vector<Message>& notes);
    /// "a.csv, b.csv: the note", or "40 files: the note".
    std::vector<Message> lines() const;

private:
    std::vector<std::pair<Message, std::vector<std::string>>> files_by_note_;
};

}  // namespace swarf
