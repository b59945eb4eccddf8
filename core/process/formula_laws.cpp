#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/text.h"
#include "core/process/laws.h"
#include "core/process/wear_integration.h"
#include "core/process/wear_needs.h"

namespace swarf::drilling {
namespace {

class FormulaWear final : public WearLaw {
public:
    explicit FormulaWear(std::vector<Formula> rates) : rates_(std::move(rates)) {}

    Wear advance(const Wear& wear, Cut cut, double depth_mm) const override {
        return integrateWear(wear, rates_.size(), depth_mm, [&](const Wear& at) {
            const FormulaInputs inputs{cut, at};
            Wear rates{};
            for (std::size_t i = 0; i < rates_.size(); ++i) {
                rates[i] = rates_[i](inputs);
                if (std::isnan(rates[i])) rates[i] = kRuinousRate;
            }
            return rates;
        });
    }

private:
    static constexpr double kRuinousRate = 1e9;  // mm per mm

    std::vector<Formula> rates_;
};

/// As far below `likely` as `worst` is above it.
FormulaInputs mildestInputs(FormulaInputs likely, const FormulaInputs& worst) {
    const auto mirror = [](double& value, double upper) { value = std::max(0.0, 2 * value - upper); };
    for (std::size_t i = 0; i < kMaxWearTypes; ++i) mirror(likely.wear[i], worst.wear[i]);
    mirror(likely.thrust_n, worst.thrust_n);
    mirror(likely.torque_nm, worst.torque_nm);
    return likely;
}

class FormulaOutput final : public OutputLaw {
public:
    FormulaOutput(const std::string& text, const OutputContext& context)
        : formula_(text, context.scope, context.place()),
          may_fall_(context.scope.any_value),
          takes_forces_(formulaMentions(text, "thrust") || formulaMentions(text, "torque")) {}

    double expected(const FormulaInputs& inputs) const override { return formula_(inputs); }
    double bound(const FormulaInputs& likely, const FormulaInputs& worst, Estimate side) const override {
        const double usual = formula_(likely), worn = formula_(worst);
        const double fresh = may_fall_ || side == Estimate::Lower ? formula_(mildestInputs(likely, worst)) : usual;
        if (const double sum = usual + worn + fresh; std::isnan(sum)) return sum;
        return side == Estimate::Upper ? std::max({usual, worn, fresh}) : std::min({usual, worn, fresh});
    }
    bool takesForces() const override { return takes_forces_; }

private:
    Formula formula_;
    bool may_fall_, takes_forces_;
};

}  // namespace

std::unique_ptr<const WearLaw> formulaWear(const ProcessSpec& spec, const FormulaScope& scope) {
    const auto place = [&](const WearRate& rate) { return spec.place + ".wear_rate." + printable(rate.name); };
    // A slip in a formula that this job does not need is still worth knowing of.
    FormulaScope whole{scope.diameter_mm, {}};
    for (const WearRate& rate : spec.wear_rate) whole.wear_names.push_back(rate.name);
    for (const WearRate& rate : spec.wear_rate) checkFormula(rateFormula(rate), whole, place(rate));
    std::vector<Formula> rates;
    for (const std::string& name : scope.wear_names) {
        const auto rate = std::ranges::find(spec.wear_rate, name, &WearRate::name);
        if (rate != spec.wear_rate.end()) rates.emplace_back(rateFormula(*rate), scope, place(*rate));
    }
    return std::make_unique<FormulaWear>(std::move(rates));
}

SourcedOutput formulaOutput(const OutputContext& context) {
    const OutputSource& about = context.source();
    const auto* kienzle = std::get_if<KienzleLaw>(&context.source().from);
    const std::string text =
        kienzle != nullptr ? kienzle->formula(context.output) : std::get<std::string>(context.source().from);
    SourcedOutput sourced{std::make_unique<FormulaOutput>(text, context), {}};
    sourced.knows_wear = kienzle == nullptr;
    sourced.evidence.source = "formulas";
    sourced.evidence.outputs = {{about.name, about.unit, kienzle != nullptr ? "Kienzle's law" : "Formula"}};
    return sourced;
}

}  // namespace swarf::drilling
