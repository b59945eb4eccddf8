#pragma once

#include <gmock/gmock.h>

#include <vector>

#include "core/base/random.h"
#include "core/numerics/matrix.h"

namespace swarf::test {

inline auto closeTo(const std::vector<double>& values, double tolerance = 1e-9) {
    return testing::Pointwise(testing::DoubleNear(tolerance), values);
}

inline Matrix randomMatrix(std::size_t rows, std::size_t columns) {
    Random random(rows, columns);
    Matrix matrix(rows, columns);
    for (double& cell : matrix.cells()) cell = random.normal();
    return matrix;
}

}  // namespace swarf::test
