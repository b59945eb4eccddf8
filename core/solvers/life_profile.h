#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/job/problem.h"

namespace swarf::solvers {

/// How speed and feed run along a drill's life, through a few knots. This is what a particle of pso-sapm stands for.
struct LifeProfile {
    static constexpr std::size_t kMostKnots = 6;

    std::size_t knots = kMostKnots;
    /// Shares of the allowed ranges. A feed is only asked for: the repair step lowers it to the limits.
    std::array<double, kMostKnots> speed{}, feed{};
    /// With a cap on the settings per drill: how many, and the power that skews the points where they change.
    std::optional<std::size_t> settings;
    double skew = 1;

    /// `age` is 0 for the first hole of a new drill and 1 for its last.
    Cut cutAt(const SettingSpace& space, double age) const;

    /// Holes of one life that share a setting.
    struct Stretch {
        std::size_t first, end;
        double age;
    };
    /// For a life of `holes` that starts at `first_age`. Without a cap each hole is a stretch.
    std::vector<Stretch> stretches(std::size_t holes, double first_age) const;
};

/// How the job is shared among drills. New drills get equal shares.
struct DrillShares {
    double part_worn_mm = 0;  // for the first drill, if it is part-worn
    double new_drill_mm = 0;

    /// A part-worn drill takes up the profile where a new one would have as far to go.
    double partWornAge() const { return new_drill_mm > part_worn_mm ? 1 - part_worn_mm / new_drill_mm : 0; }
};

}  // namespace swarf::solvers
