#pragma once

#include <string>
#include <vector>

namespace swarf::ui {

/// The speeds of a geared spindle, as typed: "560 900 1400" or "560, 900, 1400". Lowest first. Throws InputError.
std::vector<double> parseSpeedList(const std::string& list);
std::string formatSpeedList(const std::vector<double>& speeds_rpm);

}  // namespace swarf::ui
