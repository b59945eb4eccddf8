#pragma once

#include <string>

#include "core/base/json.h"
#include "core/schedule/plan.h"

// A plan file is text, and people edit it. Its predictions must never stand beside settings that they were not made
// for.
namespace swarf::planning {

/// Sixteen hexadecimal digits that change with any number or flag of the document. Its texts, its layout and the order
/// of its keys do not count, so a program that only reformats the file leaves them as they were.
std::string checksumOf(const Json& document);

/// The edited plan's speeds, feeds and drill changes, with every prediction and time worked out again, and a warning
/// that says so. Throws InputError if a hole would now pass a limit, or the holes are not those of the plan's job.
Plan predictedAgain(const Plan& edited);

}  // namespace swarf::planning
