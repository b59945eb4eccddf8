#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/base/text.h"
#include "core/process/formula.h"
#include "core/process/process_spec.h"

// The parts that a process is put together from. Each may have a different source.
namespace swarf::drilling {

class WearLaw {
public:
    virtual ~WearLaw() = default;
    virtual Wear advance(const Wear& wear, Cut cut, double depth_mm) const = 0;
    virtual Wear bound(const Wear& wear) const { return wear; }
};

class OutputLaw {
public:
    virtual ~OutputLaw() = default;
    virtual double expected(const FormulaInputs& inputs) const = 0;
    /// `worst` holds the upper bounds of the wear and the forces, where `likely` holds their expected values.
    virtual double bound(const FormulaInputs& likely, const FormulaInputs& worst, Estimate side) const = 0;
    /// Whether it reads the thrust and torque of its inputs.
    virtual bool takesForces() const { return false; }
};

/// What an output's law is built for.
struct OutputContext {
    const ProcessSpec& spec;
    const ProcessNeeds& needs;
    std::size_t output;
    const FormulaScope& scope;

    const OutputSource& source() const { return spec.outputs[output]; }
    std::string place() const { return spec.place + "." + printable(source().key()); }
};

/// A law with the evidence for it.
struct SourcedOutput {
    std::unique_ptr<const OutputLaw> law;
    ProcessEvidence evidence;  // of this output alone
    std::optional<CoveredRegion> covered = {};
    bool knows_wear = false;
};

/// For the wear types in the scope.
std::unique_ptr<const WearLaw> formulaWear(const ProcessSpec& spec, const FormulaScope& scope);
/// From a formula or from Kienzle's law.
SourcedOutput formulaOutput(const OutputContext& context);
SourcedOutput compositeOutput(const OutputContext& context);
SourcedOutput modelOutput(const OutputContext& context);

}  // namespace swarf::drilling
