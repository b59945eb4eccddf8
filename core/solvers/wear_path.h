#pragma once

#include <vector>

#include "core/job/problem.h"

namespace swarf::solvers {

/// A line through the space of wear, along which one number, the position, stands for all the wear types.
/// With one type the position is just the wear.
class WearPath {
public:
    /// For one wear type.
    WearPath();
    /// The way that the tools of `steps` wear. The position weighs each type by `importance` over its greatest wear.
    WearPath(const Problem& problem, const Steps& steps, const Wear& importance);

    double position(const Wear& wear) const;
    /// Past its last point the path goes straight on.
    Wear wearAt(double position) const;

private:
    Wear weights_{};
    std::vector<Wear> points_;  // two at least
    std::vector<double> positions_;
};

}  // namespace swarf::solvers
