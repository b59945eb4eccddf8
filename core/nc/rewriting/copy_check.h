#pragma once

#include <string_view>
#include <vector>

#include "core/nc/rewriting/survey.h"

namespace swarf::nc {

/// Runs the program and its copy, with and without block delete. Throws InputError unless the copy makes the same
/// moves apart from its drill changes, with the plan's settings in the holes and the program's own in every other cut.
/// `changes_drill` says of each line of the copy whether it belongs to an inserted change.
void checkCopy(const ShopProgram& program, const ShopCodes& codes, const std::vector<RewrittenHole>& holes,
               std::string_view copy, const std::vector<bool>& changes_drill);

}  // namespace swarf::nc
