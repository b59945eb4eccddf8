#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/process/covered_region.h"

namespace swarf {

struct Cut {
    double rpm = 0, feed_mm_min = 0;

    double feedMmRev() const { return feed_mm_min / rpm; }
    bool operator==(const Cut&) const = default;
};

inline constexpr std::size_t kMaxWearTypes = 6;
// The namespace keeps GCC 12 from warning that enumerators named Wear shadow this.
inline namespace wear_vector {
/// In mm, in the order of ProcessTraits::wear_names, and zero past them. `Wear{}` is a new drill.
using Wear = std::array<double, kMaxWearTypes>;
}  // namespace wear_vector

/// Wear that runs away stops growing here, far past any limit, so that no caller meets an infinity.
inline constexpr double kRuinedWearMm = 50;

/// What a hole is judged by. An output that the process lacks is 0.
struct ProcessOutputs {
    Wear wear_mm{};
    double thrust_n = 0, torque_nm = 0, ra_um = 0, power_kw = 0;
};

struct HoleOutput {
    std::string_view key, label, unit;
    double ProcessOutputs::*value;
};

/// The outputs that have a source of their own. Arrays "by output" are in this order.
inline constexpr std::array kHoleOutputs{HoleOutput{"thrust", "Thrust", "N", &ProcessOutputs::thrust_n},
                                         HoleOutput{"torque", "Torque", "N·m", &ProcessOutputs::torque_nm},
                                         HoleOutput{"ra", "Ra", "µm", &ProcessOutputs::ra_um}};
inline constexpr std::size_t kThrustOutput = 0, kTorqueOutput = 1, kRaOutput = 2;

struct ProcessTraits {
    std::vector<std::string> wear_names;         // one at least
    std::vector<std::string> unused_wear_names;  // known to the source, but needed by no limit or model
    bool has_thrust = false, has_ra = false;
    bool has_torque = false;  // and so power
    bool uncertain = false;   // bound() differs from expected()
    /// What the trials cover. Formulas have none, and hold everywhere.
    std::optional<CoveredRegion> covered;

    std::optional<std::size_t> wearIndex(std::string_view name) const;
};

/// The first type whose name starts with VB, in any case, or else the first.
std::size_t flankWearIndex(const std::vector<std::string>& names);

/// How one drill in one material wears, and what it then does to a hole. Immutable and thread-safe; a call takes well
/// under a microsecond. Results are finite, and a formula that gives no usable number throws InputError.
class Process {
public:
    explicit Process(ProcessTraits traits) : traits_(std::move(traits)) {}
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    virtual ~Process() = default;

    const ProcessTraits& traits() const { return traits_; }
    std::size_t wearCount() const { return traits_.wear_names.size(); }

    /// The expected wear after drilling `depth_mm` more, to 0.1% of its growth. The depth may span many holes.
    virtual Wear advance(const Wear& wear, Cut cut, double depth_mm) const = 0;
    /// The best estimate for a hole that ends at this wear.
    virtual ProcessOutputs expected(const Wear& wear, Cut cut) const = 0;
    /// What each output stays under at the job's confidence, given the *expected* wear: hold this to the limits.
    /// It allows for the uncertainty of the wear, and need not rise with wear, speed or feed.
    virtual ProcessOutputs bound(const Wear& wear, Cut cut) const { return expected(wear, cut); }

private:
    ProcessTraits traits_;
};

/// P = 2 pi n M / 60000. Check: 10 N·m at 955 rpm is 1.000 kW.
double spindlePowerKw(double torque_nm, double rpm);

}  // namespace swarf
