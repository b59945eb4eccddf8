#include "core/job/constraints.h"

#include <cmath>

#include "core/base/text.h"
#include "core/job/limited_outputs.h"

namespace swarf {
namespace {

Wear withMargin(Wear wear) {
    for (double& value : wear) value *= 1 + kWearMargin;
    return wear;
}

void addShare(Usage& usage, const Constraint& constraint, double share) {
    double& part = constraint.output != nullptr ? usage.load : usage.wear;
    part = std::max(part, share);
}

double defaultWearLimitMm(const ProcessTraits& traits, std::size_t type, double diameter_mm) {
    constexpr double kGreatestFlankWearMm = 0.6;
    std::vector<std::string> names = traits.wear_names;
    names.insert(names.end(), traits.unused_wear_names.begin(), traits.unused_wear_names.end());
    return type == flankWearIndex(names) ? std::min(kGreatestFlankWearMm, diameter_mm / 5) : diameter_mm / 2;
}

}  // namespace

Constraints::Constraints(const Job& job, const Process& process) : process_(process) {
    const ProcessTraits& traits = process.traits();
    const JobLimits limits = effectiveLimits(job);
    for (const LimitedOutput& output : kLimitedOutputs) {
        const std::optional<double> limit = limits.*output.limit;
        const bool power = output.binding == Binding::Power;
        if (!limit || (power && !traits.has_torque)) continue;
        std::string key = fmt::format("limits.{}", output.key);
        if (limit != job.limits.*output.limit) key = power ? "machine.power_kw" : "limits.delamination";
        all_.push_back(
            {output.binding, std::string(output.label), std::string(output.unit), key, *limit, output.value});
    }
    for (const auto& [name, limit] : limits.wear_mm) {
        const std::optional<std::size_t> type = traits.wearIndex(name);
        if (!type) reject("{}: limits.wear_mm: the process has no wear type {}", job.file_name, inQuotes(name));
        all_.push_back({Binding::WearLimit, name, "mm", "limits.wear_mm." + name, limit, nullptr, *type});
    }
    for (std::size_t type = 0; limits.wear_mm.empty() && type < process.wearCount(); ++type) {
        const std::string& name = traits.wear_names[type];
        const double limit = defaultWearLimitMm(traits, type, job.drill.diameter_mm);
        if (traits.covered && traits.covered->greatestWearMm()[type] <= limit) continue;
        all_.push_back({Binding::WearLimit, name, "mm", "limits.wear_mm." + name, limit, nullptr, type, true});
    }
    for (std::size_t type = 0; traits.covered && type < process.wearCount(); ++type) {
        const double greatest = traits.covered->greatestWearMm()[type];
        if (!std::isfinite(greatest)) continue;
        all_.push_back({Binding::CoveredWear, traits.wear_names[type], "mm", "process", greatest, nullptr, type});
    }
}

template <class Take>
void Constraints::forEachShare(const Wear& wear, Cut cut, const Take& take) const {
    const Wear high = withMargin(wear);
    const ProcessOutputs at_high = process_.bound(high, cut);
    std::optional<ProcessOutputs> at_wear;
    for (const Constraint& constraint : all_) {
        double value = constraint.valueIn(at_high, high);
        // An output can fall as the drill wears. Its value at the low side is extrapolated, which saves a call.
        if (constraint.output != nullptr && value > 0.98 * constraint.limit) {
            if (!at_wear) at_wear = process_.bound(wear, cut);
            value = std::max(value, 2 * constraint.valueIn(*at_wear, wear) - value);
        }
        take(constraint, value / constraint.limit);
    }
}

Usage Constraints::usage(const Wear& wear, Cut cut) const {
    Usage usage;
    forEachShare(wear, cut, [&](const Constraint& constraint, double share) { addShare(usage, constraint, share); });
    return usage;
}

Usage Constraints::roughUsage(const Wear& wear, Cut cut) const {
    const Wear high = withMargin(wear);
    const ProcessOutputs bound = process_.bound(high, cut);
    Usage usage;
    for (const Constraint& constraint : all_) {
        addShare(usage, constraint, constraint.valueIn(bound, high) / constraint.limit);
    }
    return usage;
}

std::vector<double> Constraints::shares(const Wear& wear, Cut cut) const {
    std::vector<double> shares;
    forEachShare(wear, cut, [&](const Constraint&, double share) { shares.push_back(share); });
    return shares;
}

std::string Constraints::fault(const Wear& wear, Cut cut) const {
    const std::vector<double> used = shares(wear, cut);
    const auto worst = std::ranges::max_element(used);
    if (worst == used.end() || *worst <= 1) return {};
    const Constraint& broken = all_[worst - used.begin()];
    const int digits = *worst < 1.002 ? 6 : 4;
    const std::string_view limit = broken.by_default ? "the default limit of" : "the limit of";
    return fmt::format("{} would be {}, over {} {}", printable(broken.label),
                       formatQuantity(*worst * broken.limit, broken.unit, digits),
                       broken.kind == Binding::CoveredWear ? "the most that the trials cover," : limit,
                       formatQuantity(broken.limit, broken.unit, digits));
}

}  // namespace swarf
