#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "core/base/random.h"
#include "core/numerics/swarm/swarm.h"
#include "core/solvers/life_profile.h"

namespace swarf::solvers {

/// The search space of pso-sapm. A position holds the number of tool changes, the share of a part-worn tool, and a
/// LifeProfile. It is scored on one life of average runs, in a few strides, so its cost does not grow with the job.
class LifeModel {
public:
    LifeModel(const Problem& problem, std::optional<std::size_t> settings_per_tool, const LifeModelOptions& options);

    /// The most changes that a plan can have.
    std::size_t mostChanges() const;
    SwarmProblem swarmProblem(std::size_t least_changes, std::size_t most_changes) const;
    /// A profile that runs straight from one setting to another, given as shares of the ranges.
    std::vector<double> ramp(std::size_t changes, double first_speed, double last_speed, double feed) const;
    /// Moves a position at random by about `spread` of each range, more as a whole than knot by knot.
    void scatter(std::vector<double>& position, double spread, Random& random) const;

    std::size_t changes(std::span<const double> position) const;
    LifeProfile profile(std::span<const double> position) const;
    ToolShares shares(std::span<const double> position) const;

private:
    struct Tally;
    std::size_t partWornRuns(std::span<const double> position) const;
    SwarmScore score(std::span<const double> position) const;
    void addLife(Tally& tally, const LifeProfile& profile, std::size_t runs, double first_age) const;

    const Problem& problem_;
    const LifeModelOptions& options_;
    std::optional<std::size_t> settings_;
    std::size_t knots_;
    double segment_mm_, run_mm_;  // on average
    double fed_per_length_;       // above 1 by what is fed through air
};

}  // namespace swarf::solvers
