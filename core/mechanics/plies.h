#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace swarf {

/// The angle of each ply, in degrees and in order, from "0/45/-45/90" or "0, 90". It takes the usual shorthand too:
/// "[0/±45]2s" repeats the three plies twice, and then mirrors all six. "none" gives no plies. Throws InputError.
std::vector<double> parsePlyAngles(std::string_view text);
std::string formatPlyAngles(const std::vector<double>& plies_deg);

}  // namespace swarf
