#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "core/process/process.h"

namespace swarf::drilling {

/// What a formula may speak of.
struct FormulaInputs {
    Cut cut;
    Wear wear{};
    double thrust_n = 0, torque_nm = 0;
};

/// The names that a formula may use besides rpm, feed, fn, vc and d.
struct FormulaScope {
    double diameter_mm = 0;
    std::vector<std::string> wear_names;
    bool thrust = false, torque = false;
    /// Past this no plan goes, so a formula need not hold there. Solvers still look.
    Wear scrap_wear_mm = {2, 2, 2, 2, 2, 2};
    /// For a further response, which may be negative and need not have a value everywhere.
    bool any_value = false;
};

/// A user's formula. muParser is not thread-safe, so each thread that evaluates it gets a parser of its own.
class Formula {
public:
    /// Throws InputError, starting with `place`, for bad syntax or a name outside the scope.
    Formula(std::string text, FormulaScope scope, std::string place);

    /// NaN for a value that runs away with wear, or fails on a drill that is scrap. Unless the scope allows any value,
    /// any other that is negative or no number throws InputError that says what the formula gave and where.
    double operator()(const FormulaInputs& inputs) const;

private:
    struct Parsers;

    [[noreturn]] void rejectValue(double value, const FormulaInputs& inputs) const;

    std::shared_ptr<Parsers> parsers_;
};

/// Throws as Formula's constructor does.
void checkFormula(const std::string& text, const FormulaScope& scope, const std::string& place);

/// Whether the name stands as a whole word in a formula.
bool formulaMentions(std::string_view formula, std::string_view name);

/// Whether a wear type of this name can stand in a formula.
bool isFormulaName(std::string_view name);

}  // namespace swarf::drilling
