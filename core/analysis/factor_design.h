#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/base/message.h"
#include "core/models/usable_rows.h"

namespace swarf::analysis {

struct Factor {
    std::string name, unit;
    std::vector<std::string> labels;  // of its levels: numbers in rising order, text as first met
    std::vector<double> values;       // of its levels; none for text
    std::vector<std::size_t> level;   // of each observation
    std::vector<double> positions;    // for a trend only: each level from -1 to 1

    bool isTrend() const { return !positions.empty(); }
    /// The columns that it takes in a linear model with a constant.
    std::size_t degrees() const { return isTrend() ? 1 : labels.size() - 1; }
};

/// A response observed at levels of factors.
struct FactorDesign {
    std::vector<Factor> factors;
    std::vector<double> response;
    std::vector<std::size_t> rows;  // in the table

    /// The observations of each distinct setting, in the order first met.
    std::vector<std::vector<std::size_t>> settings() const;
    /// One observation for each setting, with these values.
    FactorDesign merged(const std::vector<std::vector<std::size_t>>& settings, std::vector<double> values) const;
    /// True if the levels of any two factors meet in proportion to their counts, and no factor is a trend.
    bool isOrthogonal() const;
};

/// Constant inputs are left out, with a note. Throws InputError.
FactorDesign designOf(const Table& table, const models::UsableRows& selection, std::vector<Message>& notes);

}  // namespace swarf::analysis
