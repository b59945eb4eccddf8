#include "core/numerics/vector_kernels.h"

#include <algorithm>
#include <array>
#include <limits>
#include <numbers>

// SSSE3 adds nothing for doubles, and vectors without a fixed size cannot be kept in arrays.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/numerics/vector_kernels.cpp"
#include <hwy/foreach_target.h>
// This must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace swarf::simd::HWY_NAMESPACE {  // NOLINT(readability-identifier-naming)

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::CappedTag<double, kSmoPadding>;
using Lanes = hn::Vec<Wide>;
constexpr Wide kWide;
constexpr std::size_t kLanes = hn::MaxLanes(kWide);
constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Zero past the end of the array.
HWY_INLINE Lanes load(std::span<const double> values, std::size_t at) {
    if (HWY_LIKELY(at + kLanes <= values.size())) return hn::LoadU(kWide, values.data() + at);
#if HWY_MEM_OPS_MIGHT_FAULT
    std::array<double, kLanes> rest{};
    std::copy(values.begin() + at, values.end(), rest.begin());
    return hn::LoadU(kWide, rest.data());
#else
    return hn::MaskedLoad(hn::FirstN(kWide, values.size() - at), kWide, values.data() + at);
#endif
}

/// Nothing past the end of the array.
HWY_INLINE void store(Lanes lanes, std::span<double> values, std::size_t at) {
    if (HWY_LIKELY(at + kLanes <= values.size())) return hn::StoreU(lanes, kWide, values.data() + at);
#if HWY_MEM_OPS_MIGHT_FAULT
    std::array<double, kLanes> rest{};
    hn::StoreU(lanes, kWide, rest.data());
    std::copy_n(rest.begin(), values.size() - at, values.begin() + at);
#else
    hn::BlendedStore(lanes, hn::FirstN(kWide, values.size() - at), kWide, values.data() + at);
#endif
}

HWY_INLINE Lanes all(double value) { return hn::Set(kWide, value); }

/// exp(x) = 2ⁿ·exp(r) with |r| ≤ ½·ln 2, to 2 parts in 10¹⁴. Holding x within ±100 spares the care over overflow that
/// a general exponential takes, and this loop is half of an SVR fit.
HWY_INLINE Lanes boundedExp(Lanes x) {
    constexpr double kRounder = 0x1.8p52;  // added to a number, it leaves the nearest whole one in the low bits
    constexpr std::array kTaylor{1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040, 1.0 / 720,
                                 1.0 / 120,      1.0 / 24,      1.0 / 6,      1.0 / 2,     1.0,        1.0};
    x = hn::Min(hn::Max(x, all(-100)), all(100));
    const Lanes rounded = hn::MulAdd(x, all(std::numbers::log2e), all(kRounder));
    const Lanes r = hn::NegMulAdd(rounded - all(kRounder), all(std::numbers::ln2), x);
    Lanes sum = all(kTaylor[0]);
#pragma GCC unroll 11
    for (std::size_t k = 1; k < kTaylor.size(); ++k) sum = hn::MulAdd(sum, r, all(kTaylor[k]));
    const hn::RebindToUnsigned<Wide> bits;
    return hn::BitCast(kWide, hn::BitCast(bits, sum) + hn::ShiftLeft<52>(hn::BitCast(bits, rounded)));
}

std::string_view instructionSet() { return hwy::TargetName(HWY_TARGET); }

double dot(std::span<const double> a, std::span<const double> b) {
    Lanes even = all(0), odd = all(0);
    std::size_t i = 0;
    for (; i + kLanes < a.size(); i += 2 * kLanes) {
        even = hn::MulAdd(load(a, i), load(b, i), even);
        odd = hn::MulAdd(load(a, i + kLanes), load(b, i + kLanes), odd);
    }
    if (i < a.size()) even = hn::MulAdd(load(a, i), load(b, i), even);
    return hn::GetLane(hn::SumOfLanes(kWide, even + odd));
}

void addScaled(double factor, std::span<const double> values, std::span<double> sums) {
    for (std::size_t i = 0; i < sums.size(); i += kLanes) {
        store(hn::MulAdd(all(factor), load(values, i), load(sums, i)), sums, i);
    }
}

void scale(double factor, std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += kLanes) store(all(factor) * load(values, i), values, i);
}

void multiplyEach(std::span<const double> a, std::span<const double> b, std::span<double> products) {
    for (std::size_t i = 0; i < a.size(); i += kLanes) store(load(a, i) * load(b, i), products, i);
}

double least(std::span<const double> values) {
    Lanes lowest = all(kInfinity);
    std::size_t i = 0;
    for (; i + kLanes <= values.size(); i += kLanes) lowest = hn::Min(lowest, load(values, i));
    double result = hn::GetLane(hn::MinOfLanes(kWide, lowest));
    for (; i < values.size(); ++i) result = std::min(result, values[i]);
    return result;
}

void exponentials(double factor, std::span<const double> values, std::span<double> out) {
    for (std::size_t i = 0; i < values.size(); i += kLanes) store(boundedExp(all(factor) * load(values, i)), out, i);
}

void logistics(std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); i += kLanes) {
        store(all(1) / (all(1) + boundedExp(hn::Neg(load(values, i)))), values, i);
    }
}

void sigmoidSlopes(std::span<const double> sigmoids, std::span<double> errors) {
    for (std::size_t i = 0; i < errors.size(); i += kLanes) {
        const Lanes s = load(sigmoids, i);
        store(load(errors, i) * hn::NegMulAdd(s, s, s), errors, i);
    }
}

void maternValues(std::span<const double> squares, std::span<double> values, std::span<double> decays) {
    for (std::size_t i = 0; i < squares.size(); i += kLanes) {
        const Lanes s = hn::Min(hn::Sqrt(all(3) * load(squares, i)), all(100));
        const Lanes decay = boundedExp(hn::Neg(s));
        store(decay, decays, i);
        store(hn::MulAdd(s, decay, decay), values, i);
    }
}

/// Each squared distance, or with `Gaussian` exp(factor · it).
template <bool Gaussian>
HWY_INLINE void ofDistances(std::span<const double> point, const Matrix& columns, double factor,
                            std::span<double> out) {
    const std::size_t count = columns.columns();
    const double* cells = columns.cells().data();
    std::size_t i = 0;
    // Four vectors at a time, since the loop over a few inputs is too short to pay for itself on one.
    for (; i + 4 * kLanes <= count; i += 4 * kLanes) {
        Lanes sums[4] = {all(0), all(0), all(0), all(0)};
        for (std::size_t k = 0; k < point.size(); ++k) {
#pragma GCC unroll 4
            for (std::size_t v = 0; v < 4; ++v) {
                const Lanes difference = hn::LoadU(kWide, cells + k * count + i + v * kLanes) - all(point[k]);
                sums[v] = hn::MulAdd(difference, difference, sums[v]);
            }
        }
#pragma GCC unroll 4
        for (std::size_t v = 0; v < 4; ++v)
            hn::StoreU(Gaussian ? boundedExp(all(factor) * sums[v]) : sums[v], kWide, out.data() + i + v * kLanes);
    }
    for (; i < count; i += kLanes) {
        Lanes sum = all(0);
        for (std::size_t k = 0; k < point.size(); ++k) {
            const Lanes difference = load(columns.row(k), i) - all(point[k]);
            sum = hn::MulAdd(difference, difference, sum);
        }
        store(Gaussian ? boundedExp(all(factor) * sum) : sum, out, i);
    }
}

void squaredDistances(std::span<const double> point, const Matrix& columns, std::span<double> out) {
    ofDistances<false>(point, columns, 0, out);
}

void gaussians(std::span<const double> point, const Matrix& columns, double gamma, std::span<double> out) {
    ofDistances<true>(point, columns, -gamma, out);
}

void squaredDifferences(double from, std::span<const double> values, std::span<double> out) {
    for (std::size_t i = 0; i < values.size(); i += kLanes) {
        const Lanes difference = load(values, i) - all(from);
        store(difference * difference, out, i);
    }
}

/// A piece of C small enough for its sums to stay in registers. Only a piece one vector wide may overhang.
template <std::size_t Rows, std::size_t Vectors>
HWY_INLINE void addTile(const Product& p, std::size_t row, std::size_t column) {
    Lanes sums[Rows][Vectors];
#pragma GCC unroll 8
    for (std::size_t t = 0; t < Rows * Vectors; ++t) sums[t / Vectors][t % Vectors] = all(0);
    const double* a = p.a + row * p.a_row_step;
    const std::size_t width = Vectors == 1 ? p.columns - column : Vectors * kLanes;
    for (std::size_t k = 0; k < p.depth; ++k) {
        const std::span<const double> b(p.b + k * p.b_step + column, width);
        Lanes from_b[Vectors];
#pragma GCC unroll 2
        for (std::size_t v = 0; v < Vectors; ++v) from_b[v] = load(b, v * kLanes);
#pragma GCC unroll 8
        for (std::size_t t = 0; t < Rows * Vectors; ++t) {
            Lanes& sum = sums[t / Vectors][t % Vectors];
            sum = hn::MulAdd(all(a[t / Vectors * p.a_row_step + k * p.a_column_step]), from_b[t % Vectors], sum);
        }
    }
#pragma GCC unroll 8
    for (std::size_t t = 0; t < Rows * Vectors; ++t) {
        const std::span<double> c(p.c + (row + t / Vectors) * p.c_step + column, width);
        const std::size_t at = t % Vectors * kLanes;
        store(hn::MulAdd(all(p.factor), sums[t / Vectors][t % Vectors], load(c, at)), c, at);
    }
}

template <std::size_t Vectors>
HWY_INLINE void addPanel(const Product& p, std::size_t column) {
    std::size_t row = 0;
    for (; row + 4 <= p.rows; row += 4) addTile<4, Vectors>(p, row, column);
    for (; row < p.rows; ++row) addTile<1, Vectors>(p, row, column);
}

void addProduct(const Product& product) {
    constexpr std::size_t kDepthInCache = 128;
    for (std::size_t k = 0; k < product.depth; k += kDepthInCache) {
        Product slice = product;
        slice.a += k * product.a_column_step;
        slice.b += k * product.b_step;
        slice.depth = std::min(kDepthInCache, product.depth - k);
        std::size_t column = 0;
        for (; column + 2 * kLanes <= slice.columns; column += 2 * kLanes) addPanel<2>(slice, column);
        for (; column < slice.columns; column += kLanes) addPanel<1>(slice, column);
    }
}

/// The least of the values offered, and the first place where it was.
struct FirstLeast {
    Lanes values, places, next_places;

    HWY_INLINE void offer(Lanes offered) {
        places = hn::IfThenElse(offered < values, next_places, places);
        values = hn::Min(values, offered);
        next_places = next_places + all(kLanes);
    }
    HWY_INLINE double value() const { return hn::GetLane(hn::MinOfLanes(kWide, values)); }
    HWY_INLINE std::size_t place() const {
        const Lanes tied = hn::IfThenElse(values == all(value()), places, all(kInfinity));
        return static_cast<std::size_t>(hn::GetLane(hn::MinOfLanes(kWide, tied)));
    }
};

SmoExtremes stepAndScan(const SmoArrays& arrays, double step, const double* raised_row, const double* lowered_row) {
    const SmoArrays s = arrays;  // a copy, which the stores below cannot alias
    FirstLeast raise{all(kInfinity), all(0), hn::Iota(kWide, 0)};
    Lanes lower = all(-kInfinity);
    for (std::size_t i = 0; i < s.size; i += kLanes) {
        const Lanes change = hn::LoadU(kWide, raised_row + i) - hn::LoadU(kWide, lowered_row + i);
        const Lanes gradient = hn::MulAdd(all(step), change, hn::LoadU(kWide, s.gradient + i));
        hn::StoreU(gradient, kWide, s.gradient + i);
        raise.offer(gradient + hn::LoadU(kWide, s.raise + i));
        lower = hn::Max(lower, gradient + hn::LoadU(kWide, s.lower + i));
    }
    return {raise.place(), raise.value(), hn::GetLane(hn::MaxOfLanes(kWide, lower))};
}

std::size_t bestToLower(const SmoArrays& s, std::size_t raised, const double* raised_row) {
    const Lanes raise = all(s.gradient[raised] + s.raise[raised]), diagonal = all(s.diagonal[raised]);
    FirstLeast change{all(kInfinity), all(0), hn::Iota(kWide, 0)};
    for (std::size_t i = 0; i < s.size; i += kLanes) {
        const Lanes slope = hn::Max(hn::LoadU(kWide, s.gradient + i) + hn::LoadU(kWide, s.lower + i) - raise, all(0));
        const Lanes curvature =
            hn::NegMulAdd(all(2), hn::LoadU(kWide, raised_row + i), diagonal + hn::LoadU(kWide, s.diagonal + i));
        change.offer(hn::Neg(slope * slope / hn::Max(curvature, all(kLeastCurvature))));
    }
    return change.place();
}

}  // namespace swarf::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace swarf::simd {

HWY_EXPORT(instructionSet);
HWY_EXPORT(dot);
HWY_EXPORT(addScaled);
HWY_EXPORT(scale);
HWY_EXPORT(multiplyEach);
HWY_EXPORT(least);
HWY_EXPORT(exponentials);
HWY_EXPORT(logistics);
HWY_EXPORT(sigmoidSlopes);
HWY_EXPORT(maternValues);
HWY_EXPORT(squaredDistances);
HWY_EXPORT(gaussians);
HWY_EXPORT(squaredDifferences);
HWY_EXPORT(addProduct);
HWY_EXPORT(stepAndScan);
HWY_EXPORT(bestToLower);

std::string_view instructionSet() { return HWY_DYNAMIC_DISPATCH(instructionSet)(); }
double dot(std::span<const double> a, std::span<const double> b) { return HWY_DYNAMIC_DISPATCH(dot)(a, b); }
void addScaled(double factor, std::span<const double> values, std::span<double> sums) {
    HWY_DYNAMIC_DISPATCH(addScaled)(factor, values, sums);
}
void scale(double factor, std::span<double> values) { HWY_DYNAMIC_DISPATCH(scale)(factor, values); }
void multiplyEach(std::span<const double> a, std::span<const double> b, std::span<double> products) {
    HWY_DYNAMIC_DISPATCH(multiplyEach)(a, b, products);
}
double least(std::span<const double> values) { return HWY_DYNAMIC_DISPATCH(least)(values); }
void exponentials(double factor, std::span<const double> values, std::span<double> out) {
    HWY_DYNAMIC_DISPATCH(exponentials)(factor, values, out);
}
void logistics(std::span<double> values) { HWY_DYNAMIC_DISPATCH(logistics)(values); }
void sigmoidSlopes(std::span<const double> sigmoids, std::span<double> errors) {
    HWY_DYNAMIC_DISPATCH(sigmoidSlopes)(sigmoids, errors);
}
void maternValues(std::span<const double> squares, std::span<double> values, std::span<double> decays) {
    HWY_DYNAMIC_DISPATCH(maternValues)(squares, values, decays);
}
void squaredDistances(std::span<const double> point, const Matrix& columns, std::span<double> out) {
    HWY_DYNAMIC_DISPATCH(squaredDistances)(point, columns, out);
}
void gaussians(std::span<const double> point, const Matrix& columns, double gamma, std::span<double> out) {
    HWY_DYNAMIC_DISPATCH(gaussians)(point, columns, gamma, out);
}
void squaredDifferences(double from, std::span<const double> values, std::span<double> out) {
    HWY_DYNAMIC_DISPATCH(squaredDifferences)(from, values, out);
}
void addProduct(const Product& product) { HWY_DYNAMIC_DISPATCH(addProduct)(product); }
SmoExtremes stepAndScan(const SmoArrays& arrays, double step, const double* raised_row, const double* lowered_row) {
    return HWY_DYNAMIC_DISPATCH(stepAndScan)(arrays, step, raised_row, lowered_row);
}
std::size_t bestToLower(const SmoArrays& arrays, std::size_t raised, const double* raised_row) {
    return HWY_DYNAMIC_DISPATCH(bestToLower)(arrays, raised, raised_row);
}

}  // namespace swarf::simd
#endif
