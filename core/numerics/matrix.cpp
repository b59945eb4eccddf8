#include "core/numerics/matrix.h"

#include <algorithm>
#include <stdexcept>

namespace swarf {

Matrix Matrix::fromRows(const std::vector<std::vector<double>>& rows) {
    Matrix matrix;
    for (const std::vector<double>& values : rows) matrix.appendRow(values);
    return matrix;
}

std::vector<double> Matrix::column(std::size_t index) const {
    std::vector<double> values(rows_);
    for (std::size_t i = 0; i < rows_; ++i) values[i] = (*this)(i, index);
    return values;
}

void Matrix::appendRow(std::span<const double> values) {
    if (rows_ == 0) columns_ = values.size();
    if (values.size() != columns_) throw std::invalid_argument("the rows of a matrix must be equally long");
    cells_.insert(cells_.end(), values.begin(), values.end());
    ++rows_;
}

Matrix Matrix::pickRows(std::span<const std::size_t> indices) const {
    Matrix picked(indices.size(), columns_);
    for (std::size_t i = 0; i < indices.size(); ++i) std::ranges::copy(row(indices[i]), picked.row(i).begin());
    return picked;
}

Matrix Matrix::pickColumns(std::span<const std::size_t> indices) const {
    Matrix picked(rows_, indices.size());
    for (std::size_t i = 0; i < rows_; ++i) {
        for (std::size_t j = 0; j < indices.size(); ++j) picked(i, j) = (*this)(i, indices[j]);
    }
    return picked;
}

Matrix Matrix::transposed() const {
    Matrix flipped(columns_, rows_);
    for (std::size_t i = 0; i < rows_; ++i) {
        for (std::size_t j = 0; j < columns_; ++j) flipped(j, i) = (*this)(i, j);
    }
    return flipped;
}

void Matrix::mirrorUpperTriangle() {
    for (std::size_t i = 0; i < rows_; ++i) {
        for (std::size_t j = 0; j < i; ++j) (*this)(i, j) = (*this)(j, i);
    }
}

}  // namespace swarf
