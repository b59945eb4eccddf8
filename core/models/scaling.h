#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/base/json.h"
#include "core/numerics/matrix.h"

namespace swarf {

/// scaled = (x − centre) / scale, column by column.
struct ColumnScaling {
    std::vector<double> centres, scales;

    /// To mean 0 and a root mean square of 1. A constant column becomes 0.
    static ColumnScaling standardising(const Matrix& x);
    static ColumnScaling standardising(std::span<const double> column);
    static ColumnScaling identity(std::size_t width);
    static ColumnScaling fromJson(const JsonView& json);
    static ColumnScaling fromJson(const JsonView& json, std::size_t width);
    Json toJson() const;

    std::size_t width() const { return centres.size(); }
    double scaled(double value, std::size_t column = 0) const { return (value - centres[column]) / scales[column]; }
    double restored(double value, std::size_t column = 0) const { return value * scales[column] + centres[column]; }
    std::vector<double> scaledPoint(std::span<const double> point) const;
    Matrix scaledRows(Matrix x) const;
    /// Values of the first column.
    std::vector<double> scaledValues(std::vector<double> values) const;
    std::vector<double> restoredValues(std::vector<double> values) const;
};

}  // namespace swarf
