#include "core/mechanics/milling/milling_simulation.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/base/text.h"
#include "core/mechanics/milling/milling_forces.h"
#include "core/mechanics/plies.h"

namespace swarf {

Recording simulateMilling(const MillingModel& model, const MillingCut& cut, const MillingSimulation& simulation) {
    constexpr double kAirS = 0.5;
    checkMillingCut(model.cutter, cut);
    const double entry_s = model.cutter.diameter_mm / 2 / (cut.feed_mm_tooth * model.cutter.teeth * cut.rpm / 60);
    const double total_s = 2 * kAirS + 2 * entry_s + simulation.cutting_s;
    Recording recording{
        .name = fmt::format("Simulated {}° at {} mm", formatPlyAngles(cut.plies_deg), formatNumber(cut.feed_mm_tooth)),
        .simulated = true,
        .rate_hz = simulation.rate_hz,
        .channels = {{"Fx", "N", ChannelRole::ForceX, 1}, {"Fy", "N", ChannelRole::ForceY, 1}}};
    Random random(simulation.seed);
    for (std::size_t i = 0; recording.timeAt(i) < total_s; ++i) {
        const double time_s = recording.timeAt(i);
        const double engaged = std::clamp((std::min(time_s, total_s - time_s) - kAirS) / entry_s, 0.0, 1.0);
        const double angle_deg = simulation.start_angle_deg + 6 * cut.rpm * (1 + simulation.speed_error) * time_s;
        const PlaneForce force = engaged > 0 ? millingLoadAt(model, cut, angle_deg).force : PlaneForce{};
        const double zero = simulation.offset_n + simulation.drift_n_s * time_s;
        recording.channels[0].values.push_back(
            static_cast<float>(engaged * force.x_n + zero + simulation.noise_n * random.normal()));
        recording.channels[1].values.push_back(
            static_cast<float>(engaged * force.y_n + zero + simulation.noise_n * random.normal()));
    }
    return recording;
}

std::vector<ReducedMillingCut> sampleMillingCuts(const Progress& progress) {
    const MillingModel truth{.lay_up_factors = {0.9, 1.2}};
    std::vector<MillingCut> cuts;
    for (const double ply_deg : {0, 45, 90, 135}) {
        for (const double feed : {0.05, 0.1, 0.15}) {
            const std::size_t turn = cuts.size() + cuts.size() / 3;
            cuts.push_back({.rpm = cuts.size() % 2 == 0 ? 3000.0 : 4000.0,
                            .feed_mm_tooth = feed,
                            .depth_mm = 2 + static_cast<double>(turn % 3),
                            .plies_deg = {ply_deg}});
        }
    }
    for (const double feed : {0.07, 0.12})
        cuts.push_back({.feed_mm_tooth = feed, .depth_mm = 4, .plies_deg = {0, 45, 90, 135}});
    std::vector<ReducedMillingCut> reduced(cuts.size());
    parallelFor(cuts.size(), [&](std::size_t i) {
        progress.throwIfStopped();
        reduced[i] =
            reduceMillingCut(analyseRecording(simulateMilling(truth, cuts[i], {.seed = i})), truth.cutter, cuts[i]);
    });
    return reduced;
}

}  // namespace swarf
