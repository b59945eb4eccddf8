#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "core/project/project.h"

namespace swarf {

/// A project kept as its difference from another, for undo. Of a table or a job that both hold, it keeps only the
/// stretch of each column or list of holes that differs, so a step costs as much as its edit and not as the table.
class ProjectPatch {
public:
    ProjectPatch() = default;
    ProjectPatch(Project wanted, const Project& base);

    /// `base` must hold what it held when the patch was made.
    Project appliedTo(const Project& base) const;

private:
    /// How many items at each end of a list are those of the base's.
    struct SharedEnds {
        std::size_t head, tail;
    };

    Project rest_;                                       // a table or a job that is the base's own has no value here
    std::map<EntryId, std::vector<SharedEnds>> shared_;  // for each list of the entry
};

}  // namespace swarf
