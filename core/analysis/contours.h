#pragma once

#include <cstddef>
#include <vector>

#include "core/numerics/matrix.h"

namespace swarf {

/// A path on which a surface has one value. It ends at the edge of the grid, or where it began.
struct ContourLine {
    double level = 0;
    std::vector<double> x, y;
};

/// By marching squares. `values` has a row for each of `y` and a column for each of `x`.
std::vector<ContourLine> traceContours(const std::vector<double>& x, const std::vector<double>& y, const Matrix& values,
                                       double level);

/// About `count` multiples of 1, 2 or 5 times a power of ten, strictly between the two ends.
std::vector<double> roundLevelsBetween(double least, double greatest, std::size_t count);

}  // namespace swarf
