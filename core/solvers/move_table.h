#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/job/problem.h"
#include "core/solvers/tuning.h"
#include "core/solvers/wear_path.h"

namespace swarf::solvers {

/// Evenly spaced positions on a wear path, from a new tool to one that can make no segment.
struct WearGrid {
    WearGrid(const Problem& problem, const WearPath& wear_path, std::size_t node_count);

    /// In nodes from the first, and not past the last.
    double placeOf(const Wear& wear) const;

    const WearPath& path;
    std::size_t nodes;
    double spacing = 0;
    SettingRange useful_rpm;  // no segment can be made outside this
};

/// A way to cut a segment from one node of the grid.
struct Move {
    float seconds_per_mm, nodes_per_mm, rpm;

    Cut cut() const { return {rpm, 60.0 / seconds_per_mm}; }
};

/// For each node, the fastest allowed move for each amount of wear that it adds.
using MoveTable = std::vector<std::vector<Move>>;

/// For a segment of this length; with `pinned`, at that setting alone.
MoveTable tabulateMoves(const Problem& problem, const WearGrid& grid, double length_mm, std::optional<Cut> pinned,
                        const MoveTableOptions& options);

}  // namespace swarf::solvers
