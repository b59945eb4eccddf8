#include "core/report/plan_series.h"

#include <array>
#include <functional>

#include "core/job/limited_outputs.h"
#include "core/job/plan.h"

namespace swarf {

std::vector<PlanSeries> planSeries(const Plan& plan) {
    using Kind = PlanSeries::Kind;
    std::vector<PlanSeries> all = {{Kind::Feed, "Feed", "mm/min"}, {Kind::Speed, "Speed", "rpm"}};
    for (const PlannedHole& hole : plan.holes) {
        all[0].expected.push_back(hole.cut.feed_mm_min);
        all[1].expected.push_back(hole.cut.rpm);
    }
    for (PlanSeries& setting : all) setting.bound = setting.expected;

    const auto add = [&](PlanSeries series, std::optional<double> limit, const auto& value_of) {
        for (const PlannedHole& hole : plan.holes) {
            series.expected.push_back(value_of(hole.expected));
            series.bound.push_back(value_of(hole.bound));
        }
        series.limit = limit;
        all.push_back(std::move(series));
    };
    for (std::size_t type = 0; type < plan.wear_names.size(); ++type) {
        const auto limit = plan.limits.wear_mm.find(plan.wear_names[type]);
        add({Kind::DrillWear, "Wear " + plan.wear_names[type], "mm"},
            limit == plan.limits.wear_mm.end() ? std::nullopt : std::optional(limit->second),
            [type](const ProcessOutputs& outputs) { return outputs.wear_mm.at(type); });
    }
    constexpr std::array<Kind, kLimitedOutputs.size()> kKinds{Kind::Ra, Kind::Thrust, Kind::Torque, Kind::Power};
    for (std::size_t i = 0; i < kKinds.size(); ++i) {
        const LimitedOutput& output = kLimitedOutputs[i];
        if (!(plan.*output.known)) continue;
        add({kKinds[i], std::string(output.label), std::string(output.unit)}, plan.limits.*output.limit,
            std::mem_fn(output.value));
    }
    return all;
}

}  // namespace swarf
