#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace swarf {

/// Dense, stored row after row. It is only a store, which linear_algebra.cpp views through Eigen::Map: most of Swarf
/// includes this header, and <Eigen/Core> takes 2.1 s to parse against 0.5 s for this.
class Matrix {
public:
    Matrix() = default;
    Matrix(std::size_t rows, std::size_t columns, double fill = 0)
        : rows_(rows), columns_(columns), cells_(rows * columns, fill) {}
    /// The rows must be equally long.
    static Matrix fromRows(const std::vector<std::vector<double>>& rows);

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return columns_; }

    double& operator()(std::size_t row, std::size_t column) { return cells_[row * columns_ + column]; }
    double operator()(std::size_t row, std::size_t column) const { return cells_[row * columns_ + column]; }
    std::span<double> row(std::size_t index) { return {cells_.data() + index * columns_, columns_}; }
    std::span<const double> row(std::size_t index) const { return {cells_.data() + index * columns_, columns_}; }
    std::span<double> cells() { return cells_; }
    std::span<const double> cells() const { return cells_; }
    std::vector<double> column(std::size_t index) const;

    /// The first row of an empty matrix sets its width.
    void appendRow(std::span<const double> values);
    Matrix pickRows(std::span<const std::size_t> indices) const;
    Matrix pickColumns(std::span<const std::size_t> indices) const;
    Matrix transposed() const;
    /// Makes a square matrix symmetric.
    void mirrorUpperTriangle();

    bool operator==(const Matrix&) const = default;

private:
    std::size_t rows_ = 0, columns_ = 0;
    std::vector<double> cells_;
};

}  // namespace swarf
