#pragma once

#include <cstddef>
#include <memory>

#include "core/base/progress.h"
#include "core/process/process_spec.h"

// buildProcess and studyWearLog keep what they learn, so every caller in the program shares it without knowing.
namespace swarf {

/// How many wear logs this program has learned from so far.
std::size_t learningCount();
/// For a benchmark or a test that must see the work done again.
void forgetProcesses();

namespace drilling {

struct LearnedLog;

/// As learnLog. A full report adds its further scores to what a plan learns. Both are from checkedOrder.
std::shared_ptr<const LearnedLog> sharedLearning(const ProcessSpec& spec, const ProcessNeeds& needs, bool full_report,
                                                 const Progress& progress);

}  // namespace drilling
}  // namespace swarf
