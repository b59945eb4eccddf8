#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/samples.h"
#include "core/gcode/drilling.h"
#include "core/nc/program.h"
#include "core/solvers/scheduler.h"

namespace swarf::test {
namespace {

/// The formulas of flange-60.json, integrated here in small steps.
struct FlangeDrill {
    double wear = 0, thrust = 0, ra = 0;

    void drill(double rpm, double feed, double depth) {
        const double vc = std::numbers::pi * 8 * rpm / 1000;
        const double fn = feed / rpm / 0.12;
        const double scale = 6e-5 * std::pow(vc / 30, 2.2) * std::pow(fn, -0.2) * depth / 100;
        const auto rate = [&](double vb) { return scale * (1 + 3 * std::exp(-vb / 0.03) + std::pow(vb / 0.22, 4)); };
        for (int step = 0; step < 100; ++step) wear += rate(wear + rate(wear) / 2);
        thrust = 950 * std::pow(fn, 0.7) * (1 + 2.5 * wear);
        ra = 0.5 + 0.7 * std::pow(fn, 1.2) * (1 + 8 * wear) * (1 + 0.6 * std::exp(-std::pow((vc - 22) / 8, 2)));
    }
};

}  // namespace

// With a wear limit that binds, merely rounding each feed down would break it: a slower feed wears more for each hole.
TEST(Rounding, InchFeedsKeepEveryLimit) {
    for (const double wear_limit : {0.3, 0.1, 0.07}) {
        Job job = readJob(samplePath("flange-60.json"));
        job.holes.front().layout = BoltCircle{300, 60};
        job.limits.wear_mm["VB"] = wear_limit;
        const Plan plan = schedule(job, {.solver = "exact"});
        for (const char* control : {"fanuc", "linuxcnc"}) {
            const NcProgram program = writeProgram(plan, {.machine = {.control = control, .units = UnitSystem::Inch}});
            const std::vector<gcode::DrilledHole> holes = gcode::findDrilling(program.text, control, {}).holes;
            ASSERT_EQ(holes.size(), 60U);
            FlangeDrill drill;
            for (std::size_t i = 0; i < holes.size(); ++i) {
                if (plan.holes[i].new_drill) drill = {};
                drill.drill(holes[i].rpm, holes[i].feed_mm_min, 20);
                constexpr double kIntegration = 1 + 1e-6;
                EXPECT_LE(drill.wear, wear_limit * kIntegration);
                EXPECT_LE(drill.thrust, 1900 * kIntegration);
                EXPECT_LE(drill.ra, 2.5 * kIntegration);
                EXPECT_LE(holes[i].feed_mm_min, 500);
                EXPECT_NEAR(holes[i].feed_mm_min / plan.holes[i].cut.feed_mm_min, 1, 0.005);
            }
        }
    }
}

TEST(Rounding, InchFeedsKeepAFloor) {
    Job job = readJob(samplePath("flange-60.json"));
    job.holes.front().layout = BoltCircle{300, 60};
    job.process.sourceOf("Bore").from = "8.022 - 0.2*VB";
    job.limits.responses["Bore"].least = 8.008;
    const Plan plan = schedule(job, {.solver = "exact"});
    const NcProgram program = writeProgram(plan, {.machine = {.control = "fanuc", .units = UnitSystem::Inch}});
    const std::vector<gcode::DrilledHole> holes = gcode::findDrilling(program.text, "fanuc", {}).holes;
    FlangeDrill drill;
    double least_bore = 9;
    for (std::size_t i = 0; i < plan.holes.size(); ++i) {
        if (plan.holes[i].new_drill) drill = {};
        drill.drill(holes.at(i).rpm, holes.at(i).feed_mm_min, 20);
        least_bore = std::min(least_bore, 8.022 - 0.2 * drill.wear);
    }
    EXPECT_GE(least_bore, 8.008 - 1e-8);
    EXPECT_LT(least_bore, 8.0081);
}

}  // namespace swarf::test
