#pragma once

#include <QString>
#include <span>

#include "core/job/job.h"

// How holes are described to the user, in metric or inch.
namespace swarf::ui {

/// "Ø3.2 mm × 20".
QString describeSize(const HoleSize& size);
/// "X -60 to 60 mm, Y -60 to 60 mm". A scale error shows here at once.
QString describeExtents(std::span<const Hole> holes);
/// The lines of a map's read-out. `index` counts from 0.
QString describeHole(const Hole& hole, int index);
/// "Bolt circle: 24 holes, 15 mm deep".
QString describeGroup(const HoleGroup& group);

}  // namespace swarf::ui
