#pragma once

#include <cstdint>
#include <string_view>

namespace swarf::reading {

/// How surely a cell says that its row is no trial, from the least to the most.
enum class SummarySign : std::uint8_t {
    None,
    Weak,   // "Nominal" or "Mean thrust"
    Usual,  // "Max" or "Average (n=4)", which may still be a level of a setting
    Sure,   // "USL", "Cpk" or "σ"
};

SummarySign summarySignOf(std::string_view label);

}  // namespace swarf::reading
