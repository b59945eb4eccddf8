#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "core/models/folds.h"
#include "core/numerics/matrix.h"

namespace swarf::models {

/// exp(−γ‖x − x′‖²), (γ·x·x′ + coef0)^degree, tanh(γ·x·x′ + coef0) or x·x′, as in libsvm.
struct SvrKernel {
    enum class Form { Gaussian, Polynomial, Sigmoid, Linear };

    Form form = Form::Gaussian;
    double gamma = 1, coef0 = 0;
    std::size_t degree = 3;

    /// Between `point` and each of the points that are the columns of `columns`.
    void writeRow(std::span<const double> point, const Matrix& columns, std::span<double> row) const;
    double ofItself(std::span<const double> point) const;
};

/// The rows of a kernel matrix, made when first asked for and kept while they are used or there is room.
/// Each is padded with zeros for the vector loops.
class KernelRows {
public:
    KernelRows(const SvrKernel& kernel, Matrix points);

    /// The rows and columns of some of the points. Valid until the next call, which uses the same memory again: fresh
    /// pages would cost as much as the kernel values in them.
    KernelRows& restrictedTo(const Indices& members);
    std::size_t paddedSize() const { return spare_.size(); }
    double diagonal(std::size_t i) const { return kernel_.ofItself(points_.row(i)); }

    /// Stays valid through the next call.
    const double* row(std::size_t i);
    /// For a row that is needed once: it takes no other's place.
    std::span<const double> rowInPassing(std::size_t i);

private:
    struct Slot {
        std::size_t row = 0;
        bool used_lately = false;
    };

    void startOn(Matrix points);
    double* valuesOf(std::size_t slot) { return first_ + slot * paddedSize(); }
    std::size_t idleSlot();

    SvrKernel kernel_;
    Matrix points_, columns_;
    std::vector<double> spare_;
    std::vector<Slot> slots_;
    Indices slot_of_;
    std::size_t most_slots_ = 0, hand_ = 0, latest_ = 0;
    std::unique_ptr<double[]> memory_;  // not zeroed, so that pages which are never used cost nothing
    std::size_t memory_size_ = 0;
    double* first_ = nullptr;  // of memory_, on a cache line
    std::unique_ptr<KernelRows> part_;
};

}  // namespace swarf::models
