#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "core/job/job.h"

namespace swarf {

/// Keeps the last process that was learned, so that a change of holes, speeds or pins does not learn it again.
/// Safe to share between threads.
class ProcessCache {
public:
    BuiltProcess get(const Job& job, const Progress& progress = {});

private:
    std::mutex mutex_;
    std::string key_;
    std::optional<BuiltProcess> built_;
};

}  // namespace swarf
