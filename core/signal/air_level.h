#pragma once

#include <vector>

namespace swarf::signal {

/// `levels` less the straight line that the air cutting follows, and turned over if need be so that cuts stand above
/// zero. `roughness` tells how much the signal shakes at each level.
std::vector<double> heightAboveAir(const std::vector<double>& levels, const std::vector<double>& roughness);

}  // namespace swarf::signal
