#pragma once

#include "core/job/job.h"
#include "core/mechanics/drilling/drill_curves.h"

// What else changes in a job when one part of it is chosen.
namespace swarf {

/// A job whose speeds and feeds are not set, or were taken from its wear log, follows the log.
void followTriedRanges(const Job& before, Job& after);

/// Gives the job the model's drill, thrust and delamination limit. Ranges that are not set are put around `setting`.
void useCompositeDrill(Job& job, const CompositeDrillModel& model, const DrillSetting& setting);
/// Gives such a job a newer model. Its drill and its limit follow, unless the user has changed them since.
void followCompositeDrill(Job& job, const CompositeDrillModel& model);

/// `planning` with those fields of `chosen` that no plan depends on.
MachineProfile withProgramFields(MachineProfile planning, const MachineProfile& chosen);

}  // namespace swarf
