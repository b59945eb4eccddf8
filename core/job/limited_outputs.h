#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "core/job/plan.h"

namespace swarf {

/// An output, other than wear, that a job can limit.
struct LimitedOutput {
    std::string_view key;  // in job and plan files
    std::string_view label, unit;
    Binding binding;
    std::optional<double> JobLimits::*limit;
    double ProcessOutputs::*value;
    bool Plan::*known;
};

inline constexpr std::array kLimitedOutputs{
    LimitedOutput{"ra_um", "Ra", "µm", Binding::Ra, &JobLimits::ra_um, &ProcessOutputs::ra_um, &Plan::has_ra},
    LimitedOutput{"thrust_n", "Thrust", "N", Binding::Thrust, &JobLimits::thrust_n, &ProcessOutputs::thrust_n,
                  &Plan::has_thrust},
    LimitedOutput{"torque_nm", "Torque", "N·m", Binding::Torque, &JobLimits::torque_nm, &ProcessOutputs::torque_nm,
                  &Plan::has_torque},
    LimitedOutput{"power_kw", "Power", "kW", Binding::Power, &JobLimits::power_kw, &ProcessOutputs::power_kw,
                  &Plan::has_torque},
};

}  // namespace swarf
