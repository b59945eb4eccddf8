#pragma once

#include "core/job/plan.h"

namespace swarf::test {

/// Six holes in a row, 10 mm apart, made up by hand so that every figure on a sheet or a map is known. Holes 1 to 3
/// share a setting, the drill is changed before hole 5, and hole 2 is the roughest.
inline Plan smallPlan() {
    Plan plan{
        .job = {.name = "Bracket", .drill = {.diameter_mm = 8, .change_s = 30}, .limits = {.wear_mm = {{"VB", 0.3}}}},
        .limits = {.ra_um = 2.5, .wear_mm = {{"VB", 0.3}}},
        .wear_names = {"VB"},
        .has_ra = true,
        .evidence = {.source = "wear log drills.csv", .readings = 42, .drills = 5, .confidence = 0.95}};
    plan.evidence.outputs = {
        {.name = "Ra", .unit = "µm", .method = "power law", .held_out_rmse = 0.071, .baseline_rmse = 0.39}};
    const double rows[][4] = {{1000, 254, 0.05, 1.0}, {1000, 254, 0.10, 2.0}, {1000, 254, 0.15, 1.4},
                              {900, 127, 0.25, 1.5},  {1000, 254, 0.05, 1.0}, {1000, 254, 0.10, 1.2}};
    for (const auto& row : rows) {
        const std::size_t index = plan.holes.size();
        plan.holes.push_back({.number = index + 1,
                              .position = HolePosition{10.0 * static_cast<double>(index), 5},
                              .depth_mm = 12.7,
                              .cut = {row[0], row[1]},
                              .new_drill = index == 4,
                              .drill = index < 4 ? 1U : 2U,
                              .expected = {.wear_mm = {row[2]}, .ra_um = row[3]},
                              .bound = {.wear_mm = {row[2] + 0.02}, .ra_um = row[3] + 0.25}});
    }
    plan.times = {.cutting_s = 21, .change_s = 30, .idle_s = 9, .changes = 1};
    plan.single_setting = {{900, 127}, {.cutting_s = 36, .change_s = 30, .idle_s = 9, .changes = 1}};
    plan.solver = "auto";
    return plan;
}

}  // namespace swarf::test
