#pragma once

#include "core/nc/program.h"
#include "ui/document/document.h"

// The machine and the options that the current plan, or else the current job, is written with. What bears on planning
// (limits, rapids and heights) lives in the job, so that changing it puts the plan out of date. The rest, such as the
// control, lives in the page's settings, and leaves the plan as it is.
namespace swarf::ui {

ProgramOptions currentProgramOptions(const Document& document);

/// One undoable edit. Throws InputError for an impossible machine.
void editProgramOptions(Document& document, const std::function<void(ProgramOptions&)>& change,
                        const QString& merge_key);

/// "1, 2, 5". Throws InputError.
std::vector<int> parseToolNumbers(const std::string& list);
std::string formatToolNumbers(const std::vector<int>& tools);

}  // namespace swarf::ui
