#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/holes/hole.h"

namespace swarf::test {

/// "10,20 d6 z15; 30,20": each hole's X and Y, with its diameter and depth where it has them.
inline std::string placesOf(const std::vector<Hole>& holes) {
    std::vector<std::string> parts;
    for (const Hole& hole : holes) {
        std::string part = fmt::format("{},{}", hole.position->x_mm, hole.position->y_mm);
        if (hole.diameter_mm) part += fmt::format(" d{}", *hole.diameter_mm);
        if (hole.depth_mm != 0) part += fmt::format(" z{}", hole.depth_mm);
        if (hole.through) part += " through";
        parts.push_back(part);
    }
    return join(parts, "; ");
}

inline std::string placesIn(std::string_view text, const HoleFileOptions& options = {}) {
    return placesOf(parseHoles(text, "part", options).holes);
}

inline std::string notesOn(std::string_view text, const HoleFileOptions& options = {}) {
    return join(parseHoles(text, "part", options).notes, "\n").text();
}

}  // namespace swarf::test
