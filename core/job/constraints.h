#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "core/job/plan.h"

namespace swarf {

/// Limits hold even if the wear is off by this share, which is what its integration promises.
inline constexpr double kWearMargin = 1e-3;

struct Constraint {
    Binding kind = Binding::WearLimit;
    std::string label, unit;
    std::string key;  // where the job sets it
    double limit = 0;
    double ProcessOutputs::*output = nullptr;  // null for wear
    std::size_t wear_type = 0;
    bool by_default = false;  // the job sets no wear limit

    /// The trials' coverage holds the expected wear; every other limit holds the bound.
    double valueIn(const ProcessOutputs& bound, const Wear& expected) const {
        if (output != nullptr) return bound.*output;
        return kind == Binding::CoveredWear ? expected[wear_type] : bound.wear_mm[wear_type];
    }
};

/// The largest share of any limit that a hole uses. They are kept apart since a lower feed is a cure only for load.
struct Usage {
    double load = 0;  // Ra, thrust, torque and power
    double wear = 0;

    double worst() const { return std::max(load, wear); }
    bool allowed() const { return worst() <= 1; }
    void include(const Usage& other) { *this = {std::max(load, other.load), std::max(wear, other.wear)}; }
};

/// The limits that every hole must meet. A job with no wear limit gets one on each type that its trials do not end
/// sooner: on flank wear 0.6 mm, the greatest of ISO 3685, or a fifth of the diameter if less; on others half of it.
class Constraints {
public:
    Constraints(const Job& job, const Process& process);

    const std::vector<Constraint>& all() const { return all_; }
    bool hasDefaults() const { return std::ranges::any_of(all_, &Constraint::by_default); }
    void dropDefaults() {
        std::erase_if(all_, [](const Constraint& each) { return each.by_default; });
    }

    /// Of a hole that ends at this wear, with the margin on both sides of it.
    Usage usage(const Wear& wear, Cut cut) const;
    /// With the margin above only: for estimates.
    Usage roughUsage(const Wear& wear, Cut cut) const;
    /// The share of each limit in turn. The largest is that of usage(), wherever that is near 1 or above it.
    std::vector<double> shares(const Wear& wear, Cut cut) const;
    /// "Ra would be 2.71 µm, over the limit of 2.5 µm", for the worst limit. Empty if all are met.
    std::string fault(const Wear& wear, Cut cut) const;

private:
    template <class Take>
    void forEachShare(const Wear& wear, Cut cut, const Take& take) const;

    const Process& process_;
    std::vector<Constraint> all_;
};

}  // namespace swarf
