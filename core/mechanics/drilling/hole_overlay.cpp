#include "core/mechanics/drilling/hole_overlay.h"

#include <cmath>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/numerics/distributions.h"

namespace swarf {

HoleOverlay overlayHole(const DrillForces& forces, const DrillSetting& setting, const HoleTrace& trace) {
    if (trace.time_s.empty()) reject("The recorded hole has no samples");
    const double feed_mm_rev = feedPerRev(setting.rpm, setting.feed_mm_min);
    const double engaged_mm = forces.pointHeightMm() + feed_mm_rev / 2,
                 thickness_mm = forces.model().plate.thickness_mm;
    HoleOverlay overlay{.thrust_n = trace.thrust_n, .torque_nm = trace.torque_nm};
    std::vector<double> misses_n, steady_n;
    for (std::size_t i = 0; i < trace.time_s.size(); ++i) {
        const double depth_mm = setting.feed_mm_min * trace.time_s[i] / 60;
        overlay.depth_mm.push_back(depth_mm);
        misses_n.push_back(forces.atDepth(feed_mm_rev, depth_mm).thrust_n.total() - trace.thrust_n[i]);
        if (depth_mm >= std::lerp(engaged_mm, thickness_mm, 0.1) &&
            depth_mm <= std::lerp(engaged_mm, thickness_mm, 0.9)) {
            steady_n.push_back(trace.thrust_n[i]);
        }
    }
    overlay.rms_miss_n = rootMeanSquare(misses_n);
    if (!steady_n.empty()) overlay.steady_thrust_n = sampleMean(steady_n);

    const double travel_mm = thickness_mm + engaged_mm;
    if (std::abs(overlay.depth_mm.back() / travel_mm - 1) > 0.25) {
        overlay.steady_thrust_n.reset();  // the stages do not line up
        overlay.cautions.push_back(fmt::format(
            "At this feed the recorded hole is {} times as long as the plate and the drill's point. Set the "
            "feed and the thickness to those of the recording.",
            formatNumber(overlay.depth_mm.back() / travel_mm, 2)));
    }
    return overlay;
}

}  // namespace swarf
