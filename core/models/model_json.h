#pragma once

#include <cstddef>
#include <vector>

#include "core/base/json.h"
#include "core/numerics/matrix.h"

// The pieces that every saved model is made of. Readers check each size, since a file may have been edited.
namespace swarf::models {

/// No number in a table or a model file may be larger, so that squares and their sums stay finite.
inline constexpr double kLargestNumber = 1e100;

/// A list of rows.
Json matrixToJson(const Matrix& matrix);
Matrix matrixFromJson(const JsonView& json, std::size_t columns, std::size_t max_rows);
std::vector<double> numbersFromJson(const JsonView& json, std::size_t count);
std::vector<double> positivesFromJson(const JsonView& json, std::size_t count);

/// Rows count from 0 in code and from 1 in a file.
Json rowsToJson(const std::vector<std::size_t>& rows);
std::vector<std::size_t> rowsFromJson(const JsonView& json);
std::size_t countFromJson(const JsonView& json, std::size_t least = 0, std::size_t greatest = 1'000'000'000);

}  // namespace swarf::models
