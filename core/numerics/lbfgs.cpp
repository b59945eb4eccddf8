#include "core/numerics/lbfgs.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/numerics/vector_kernels.h"

namespace swarf::numerics {

Lbfgs::Lbfgs(Objective objective, std::vector<double> start, double longest_move)
    : objective_(std::move(objective)),
      point_(std::move(start)),
      gradient_(point_.size()),
      longest_move_(longest_move),
      value_(objective_(point_, gradient_)) {}

std::vector<double> Lbfgs::direction() const {
    std::vector<double> direction = gradient_, shares(history_.size());
    for (std::size_t k = history_.size(); k-- > 0;) {
        shares[k] = simd::dot(history_[k].move, direction) / history_[k].curvature;
        simd::addScaled(-shares[k], history_[k].gradient_change, direction);
    }
    if (!history_.empty()) {
        const Pair& last = history_.back();
        simd::scale(last.curvature / simd::dot(last.gradient_change, last.gradient_change), direction);
    }
    for (std::size_t k = 0; k < history_.size(); ++k) {
        const double back = simd::dot(history_[k].gradient_change, direction) / history_[k].curvature;
        simd::addScaled(shares[k] - back, history_[k].move, direction);
    }
    simd::scale(-1, direction);
    return direction;
}

bool Lbfgs::step() {
    constexpr std::size_t kMemory = 12;
    constexpr int kTries = 20;
    std::vector<double> move = direction(), point, gradient(point_.size());
    double longest = 0;
    for (const double part : move) longest = std::max(longest, std::abs(part));
    if (longest > longest_move_) simd::scale(longest_move_ / longest, move);

    for (int tries = 0; tries < kTries; ++tries) {
        const double slope = simd::dot(move, gradient_);
        if (!(slope < 0)) return false;
        point = point_;
        simd::addScaled(1, move, point);
        const double value = objective_(point, gradient);
        if (std::isfinite(value) && value <= value_ + 1e-4 * slope) {
            Pair pair{std::move(move), gradient};
            simd::addScaled(-1, gradient_, pair.gradient_change);
            pair.curvature = simd::dot(pair.move, pair.gradient_change);
            if (pair.curvature > -1e-8 * slope) {
                history_.push_back(std::move(pair));
                if (history_.size() > kMemory) history_.pop_front();
            } else {
                history_.clear();  // the surface bends the wrong way here, so what was learned would stall the search
            }
            point_ = std::move(point);
            gradient_ = std::move(gradient);
            value_ = value;
            return true;
        }
        // To the lowest point of the parabola through what is known.
        simd::scale(std::isfinite(value) ? std::clamp(-slope / (2 * (value - value_ - slope)), 0.1, 0.5) : 0.1, move);
    }
    return false;
}

}  // namespace swarf::numerics
