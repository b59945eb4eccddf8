#include "core/process/build_process.h"

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/process/laws.h"
#include "core/process/wear_needs.h"

namespace swarf {
namespace drilling {
namespace {

struct ProcessParts {
    ProcessTraits traits;
    std::unique_ptr<const WearLaw> wear;
    std::array<std::unique_ptr<const OutputLaw>, kHoleOutputs.size()> outputs;
    std::array<double, kHoleOutputs.size()> growth_per_mm{};
    ProcessEvidence evidence;
};

class AssembledProcess final : public Process {
public:
    explicit AssembledProcess(ProcessParts& parts)
        : Process(parts.traits),
          wear_(std::move(parts.wear)),
          outputs_(std::move(parts.outputs)),
          growth_per_mm_(parts.growth_per_mm) {}

    Wear advance(const Wear& wear, Cut cut, double depth_mm) const override {
        return wear_->advance(wear, cut, depth_mm);
    }

    ProcessOutputs expected(const Wear& wear, Cut cut) const override {
        FormulaInputs inputs{cut, wear};
        inputs.thrust_n = expectedOf(kThrustOutput, inputs);
        inputs.torque_nm = expectedOf(kTorqueOutput, inputs);
        return {wear, inputs.thrust_n, inputs.torque_nm, expectedOf(kRaOutput, inputs),
                spindlePowerKw(inputs.torque_nm, cut.rpm)};
    }

    ProcessOutputs bound(const Wear& wear, Cut cut) const override {
        if (!traits().uncertain) return expected(wear, cut);
        FormulaInputs likely{cut, wear}, worst{cut, wear_->bound(wear)};
        worst.thrust_n = boundOf(kThrustOutput, likely, worst);
        worst.torque_nm = boundOf(kTorqueOutput, likely, worst);
        if (outputs_[kRaOutput] && outputs_[kRaOutput]->takesForces()) {
            likely.thrust_n = expectedOf(kThrustOutput, likely);
            likely.torque_nm = expectedOf(kTorqueOutput, likely);
        }
        return {worst.wear, worst.thrust_n, worst.torque_nm, boundOf(kRaOutput, likely, worst),
                spindlePowerKw(worst.torque_nm, cut.rpm)};
    }

private:
    double expectedOf(std::size_t output, const FormulaInputs& inputs) const {
        return outputs_[output] ? outputs_[output]->expected(inputs) * (1 + growth_per_mm_[output] * inputs.wear[0])
                                : 0;
    }

    double boundOf(std::size_t output, const FormulaInputs& likely, const FormulaInputs& worst) const {
        return outputs_[output] ? outputs_[output]->bound(likely, worst) * (1 + growth_per_mm_[output] * worst.wear[0])
                                : 0;
    }

    std::unique_ptr<const WearLaw> wear_;
    std::array<std::unique_ptr<const OutputLaw>, kHoleOutputs.size()> outputs_;
    std::array<double, kHoleOutputs.size()> growth_per_mm_;
};

void nameWearTypes(ProcessTraits& traits, const std::vector<std::string>& names,
                   const std::vector<std::size_t>& tracked) {
    for (const std::size_t type : tracked) traits.wear_names.push_back(names[type]);
    for (std::size_t type = 0; type < names.size(); ++type) {
        if (std::ranges::count(tracked, type) == 0) traits.unused_wear_names.push_back(names[type]);
    }
}

FormulaScope scopeOf(const ProcessTraits& traits, const ProcessNeeds& needs) {
    FormulaScope scope{needs.diameter_mm, traits.wear_names};
    for (const auto& [name, limit_mm] : needs.wear_limits_mm) scope.scrap_wear_mm[*traits.wearIndex(name)] = limit_mm;
    if (traits.covered) {
        for (std::size_t i = 0; i < traits.wear_names.size(); ++i)
            scope.scrap_wear_mm[i] = std::min(scope.scrap_wear_mm[i], traits.covered->greatestWearMm()[i]);
    }
    return scope;
}

ProcessParts partsFromLog(const LearnedLog& learned, const ProcessSpec& spec, const ProcessNeeds& needs,
                          const Progress& progress) {
    progress.report(0, "Tabulating the process");
    ProcessParts parts;
    nameWearTypes(parts.traits, learned.wear->log().wear_names, learned.tracked);
    parts.traits.covered = learned.covered();
    parts.wear = tabulateWear(learned);
    for (std::size_t output = 0; output < kHoleOutputs.size(); ++output) {
        if (learned.outputs[output]) parts.outputs[output] = tabulateOutput(learned, output, progress);
    }
    parts.evidence = learned.evidence(spec, needs);
    return parts;
}

ProcessParts partsFromRates(const ProcessSpec& spec, const ProcessNeeds& needs) {
    std::vector<std::string> names;
    for (const WearRate& rate : spec.wear_rate) names.push_back(rate.name);
    std::vector<std::size_t> tracked = neededWearTypes(spec, needs, names);
    ProcessParts parts;
    if (names.empty()) {
        names.emplace_back("VB");
        parts.evidence.warnings.emplace_back(
            R"(Wear is not modelled, so every hole is planned as for a new drill. Add a "wear_rate" or a "wear_log".)");
    } else {
        parts.evidence.source = "formulas";
    }
    if (tracked.empty()) tracked = withWearBehindRates(spec, {flankWearIndex(names)});
    nameWearTypes(parts.traits, names, tracked);
    parts.wear = formulaWear(spec, scopeOf(parts.traits, needs));
    for (std::size_t i = 0; i < tracked.size() && !spec.wear_rate.empty(); ++i) {
        const WearRate& rate = spec.wear_rate[tracked[i]];
        parts.evidence.outputs.push_back(
            {rate.name, "mm", std::holds_alternative<TaylorLaw>(rate.law) ? "Taylor's law" : "Formula"});
    }
    return parts;
}

void addOnce(std::string& list, const std::string& item) {
    if (list.find(item) == std::string::npos) list += (list.empty() ? "" : "; ") + item;
}

/// An output without a limit is only shown, so its trials do not confine the plan and its faults do not weaken it.
void addOutput(ProcessParts& parts, const OutputContext& context, SourcedOutput sourced, bool relied_on) {
    ProcessEvidence &whole = parts.evidence, &own = sourced.evidence;
    const std::string_view label = kHoleOutputs[context.output].label;
    parts.outputs[context.output] = std::move(sourced.law);
    parts.growth_per_mm[context.output] = context.source().growth_per_mm;
    if (context.source().growth_per_mm != 0) {
        own.outputs[0].method +=
            fmt::format(", times 1 + {} {}", formatNumber(context.source().growth_per_mm), parts.traits.wear_names[0]);
    } else if (!sourced.knows_wear && (context.spec.wear_log || !context.spec.wear_rate.empty())) {
        own.warnings.push_back(fmt::format(
            R"({} does not rise with wear in this plan, though on a real drill it does. Give it a "growth_per_mm".)",
            label));
    }
    if (!whole.confidence) whole.readings = own.readings;
    if (own.confidence) whole.confidence = own.confidence;
    addOnce(whole.source, own.source);
    addOnce(whole.credit, own.credit);
    whole.simulated = whole.simulated || own.simulated;
    whole.outputs.push_back(own.outputs[0]);
    for (const std::string& warning : own.warnings) (relied_on ? whole.warnings : whole.notes).push_back(warning);
    if (!relied_on || !sourced.covered) return;
    const CoveredRegion so_far = parts.traits.covered.value_or(
        CoveredRegion::within({.greatest_wear_mm = std::vector(parts.traits.wear_names.size(), kRuinedWearMm)}));
    parts.traits.covered = so_far.sharedWith(*sourced.covered);
    if (!parts.traits.covered)
        reject(
            "{}: its trials share no speed and feed with those of the other sources, so no plan can rest on them all",
            context.place());
}

std::optional<SourcedOutput> sourceOutput(const OutputContext& context) {
    if (context.spec.usesComposite(context.output)) return compositeOutput(context);
    if (std::holds_alternative<DefaultSource>(context.source().from)) return std::nullopt;
    return std::holds_alternative<ModelSource>(context.source().from) ? modelOutput(context) : formulaOutput(context);
}

}  // namespace

BuiltProcess assembleProcess(const ProcessSpec& spec, const ProcessNeeds& needs, const LearnedLog* learned,
                             const Progress& progress) {
    ProcessParts parts =
        learned != nullptr ? partsFromLog(*learned, spec, needs, progress) : partsFromRates(spec, needs);
    FormulaScope scope = scopeOf(parts.traits, needs);
    for (std::size_t output = 0; output < kHoleOutputs.size(); ++output) {
        scope.thrust = output == kRaOutput && parts.outputs[kThrustOutput];
        scope.torque = output == kRaOutput && parts.outputs[kTorqueOutput];
        const OutputContext context{spec, needs, output, scope};
        if (auto sourced = sourceOutput(context)) addOutput(parts, context, std::move(*sourced), needs.limits(output));
        if (needs.limits(output) && !parts.outputs[output]) rejectMissingOutput(spec, output);
    }
    parts.traits.has_thrust = parts.outputs[kThrustOutput] != nullptr;
    parts.traits.has_torque = parts.outputs[kTorqueOutput] != nullptr;
    parts.traits.has_ra = parts.outputs[kRaOutput] != nullptr;
    parts.traits.uncertain = parts.evidence.confidence.has_value();
    return {std::make_shared<AssembledProcess>(parts), parts.evidence};
}

}  // namespace drilling

}  // namespace swarf
