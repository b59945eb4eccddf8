#include "core/models/kinds/svr_kernel.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/numerics/vector_kernels.h"

namespace swarf::models {
namespace {

constexpr std::size_t kNoSlot = std::numeric_limits<std::size_t>::max();

/// With few inputs, a row is worked out about as fast as main memory can hand it back, so a large cache only slows it.
std::size_t kernelCacheBytes(std::size_t inputs) { return std::min<std::size_t>(2 + inputs, 64) << 20U; }

double wholePower(double base, std::size_t exponent) {
    double product = 1;
    for (std::size_t k = 0; k < exponent; ++k) product *= base;
    return product;
}

}  // namespace

void SvrKernel::writeRow(std::span<const double> point, const Matrix& columns, std::span<double> row) const {
    if (form == Form::Gaussian) return simd::gaussians(point, columns, gamma, row);
    std::ranges::fill(row, form == Form::Linear ? 0 : coef0);
    for (std::size_t k = 0; k < point.size(); ++k) {
        simd::addScaled(form == Form::Linear ? point[k] : gamma * point[k], columns.row(k), row);
    }
    if (form == Form::Polynomial) {
        for (double& value : row) value = wholePower(value, degree);
    } else if (form == Form::Sigmoid) {
        simd::scale(2, row);  // tanh(s) = 2·sigmoid(2s) − 1
        simd::logistics(row);
        for (double& value : row) value = 2 * value - 1;
    }
}

double SvrKernel::ofItself(std::span<const double> point) const {
    if (form == Form::Gaussian) return 1;
    const double square = simd::dot(point, point);
    if (form == Form::Linear) return square;
    return form == Form::Sigmoid ? std::tanh(gamma * square + coef0) : wholePower(gamma * square + coef0, degree);
}

KernelRows::KernelRows(const SvrKernel& kernel, Matrix points) : kernel_(kernel) { startOn(std::move(points)); }

void KernelRows::startOn(Matrix points) {
    points_ = std::move(points);
    columns_ = points_.transposed();
    const std::size_t count = points_.rows();
    spare_.assign((count + simd::kSmoPadding - 1) / simd::kSmoPadding * simd::kSmoPadding, 0);
    slots_.clear();
    slot_of_.assign(count, kNoSlot);
    hand_ = latest_ = 0;
    most_slots_ = std::max<std::size_t>(
        2, std::min(count, kernelCacheBytes(points_.columns()) / (sizeof(double) * paddedSize())));
    if (const std::size_t needed = most_slots_ * paddedSize() + simd::kSmoPadding; needed > memory_size_) {
        memory_ = std::make_unique_for_overwrite<double[]>(needed);
        memory_size_ = needed;
        void* start = memory_.get();
        std::size_t bytes = needed * sizeof(double);
        first_ = static_cast<double*>(std::align(simd::kSmoPadding * sizeof(double), 1, start, bytes));
    }
}

KernelRows& KernelRows::restrictedTo(const Indices& members) {
    if (part_) {
        part_->startOn(points_.pickRows(members));
    } else {
        part_ = std::make_unique<KernelRows>(kernel_, points_.pickRows(members));
    }
    return *part_;
}

// The clock algorithm: a row is spared if it was used since the hand last passed it.
std::size_t KernelRows::idleSlot() {
    do {
        hand_ = (hand_ + 1) % slots_.size();
    } while (std::exchange(slots_[hand_].used_lately, false) || hand_ == latest_);
    return hand_;
}

const double* KernelRows::row(std::size_t i) {
    std::size_t slot = slot_of_[i];
    if (slot == kNoSlot) {
        if (slots_.size() < most_slots_) {
            slot = slots_.size();
            slots_.emplace_back();
            std::fill(valuesOf(slot) + points_.rows(), valuesOf(slot + 1), 0);
        } else {
            slot = idleSlot();
            slot_of_[slots_[slot].row] = kNoSlot;
        }
        slot_of_[i] = slot;
        slots_[slot].row = i;
        kernel_.writeRow(points_.row(i), columns_, {valuesOf(slot), points_.rows()});
    }
    slots_[slot].used_lately = true;
    latest_ = slot;
    return valuesOf(slot);
}

std::span<const double> KernelRows::rowInPassing(std::size_t i) {
    if (slot_of_[i] != kNoSlot) return {valuesOf(slot_of_[i]), paddedSize()};
    kernel_.writeRow(points_.row(i), columns_, std::span(spare_).first(points_.rows()));
    return spare_;
}

}  // namespace swarf::models
