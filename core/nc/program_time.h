#pragma once

#include "core/nc/drill_sequence.h"
#include "core/nc/program.h"

namespace swarf {

/// The machine and the pecks that a job is planned for. Written with these, its program takes the plan's time.
ProgramOptions plannedProgramOptions(const Job& job);

namespace nc {

/// Fills the program's total_s and stops, and adds a note if the time is over 1% from the plan's.
void timeProgram(const Plan& plan, const DrillSequence& sequence, NcProgram& program);

}  // namespace nc
}  // namespace swarf
