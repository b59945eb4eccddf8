#pragma once

#include <cstddef>
#include <string_view>

#include "core/base/error.h"

namespace swarf {

inline constexpr std::size_t kMaxHoles = 1'000'000;
/// No coordinate, diameter or depth is larger: 100 m.
inline constexpr double kMaxLengthMm = 1e5;
/// Two diameters this close are one drill. It covers a size rounded to three decimals of an inch.
inline constexpr double kSameDiameterMm = 0.013;

struct HolePosition {
    double x_mm = 0, y_mm = 0;
    bool operator==(const HolePosition&) const = default;
};

/// Throws InputError once a file has too many.
inline void checkHoleCount(std::size_t count, std::string_view name, std::size_t line) {
    if (count > kMaxHoles) reject("{}: there are more than {} holes, which is the limit", Place(name, line), kMaxHoles);
}

}  // namespace swarf
