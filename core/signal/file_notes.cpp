#include "core/signal/file_notes.h"

#include <algorithm>

#include "core/base/message.h"
#include "core/base/text.h"

namespace swarf {

void FileNotes::add(std::string_view file_name, const std::vector<Message>& notes) {
    for (const Message& note : notes) {
        auto known = std::ranges::find_if(files_by_note_, [&](const auto& each) { return each.first == note; });
        if (known == files_by_note_.end()) known = files_by_note_.insert(known, {note, {}});
        known->second.push_back(printable(file_name));
    }
}

std::vector<Message> FileNotes::lines() const {
    std::vector<Message> lines;
    for (const auto& [note, names] : files_by_note_) {
        lines.push_back((names.size() > 3 ? counted(names.size(), "file") : join(names)) + ": " + note);
    }
    return lines;
}

}  // namespace swarf
