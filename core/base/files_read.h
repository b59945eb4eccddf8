#pragma once

#include <filesystem>
#include <utility>
#include <vector>

namespace swarf {

/// Lists the files that this thread reads while it lives, so that no reader of a part of a job can forget to.
class FilesRead {
public:
    FilesRead() : outer_(std::exchange(innermost(), this)) {}
    FilesRead(const FilesRead&) = delete;
    FilesRead& operator=(const FilesRead&) = delete;
    ~FilesRead() { innermost() = outer_; }

    /// readFile calls this.
    static void note(const std::filesystem::path& path) {
        for (FilesRead* list = innermost(); list != nullptr; list = list->outer_) list->paths_.push_back(path);
    }
    const std::vector<std::filesystem::path>& paths() const { return paths_; }

private:
    static FilesRead*& innermost() {
        thread_local FilesRead* list = nullptr;
        return list;
    }

    FilesRead* outer_;
    std::vector<std::filesystem::path> paths_;
};

}  // namespace swarf
