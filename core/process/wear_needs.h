#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "core/process/process_spec.h"

// What a job and a spec ask of each other, checked before anything is fitted.
namespace swarf::drilling {

struct ProcessOrder {
    ProcessSpec spec;    // with its responseSources
    ProcessNeeds needs;  // with each response under its source's name, and the forces behind those that are limited
};

/// Throws InputError for a spec that is empty or at odds with itself, or a limit on a response that it does not know.
ProcessOrder checkedOrder(ProcessSpec spec, ProcessNeeds needs);

std::string rateFormula(const WearRate& rate);

/// In any letter case. Throws InputError, starting with `place`, that lists the names.
std::size_t wearTypeNamed(std::string_view name, const std::vector<std::string>& names, std::string_view place);

/// Those of the source's wear types that a limit, a formula or a trained model needs, in the source's order.
std::vector<std::size_t> neededWearTypes(const ProcessSpec& spec, const ProcessNeeds& needs,
                                         const std::vector<std::string>& names);

/// Adds the wear types that the rate formulas of these speak of, and so on.
std::vector<std::size_t> withWearBehindRates(const ProcessSpec& spec, std::set<std::size_t> types);

/// For an output that has a limit but no source.
[[noreturn]] void rejectMissingOutput(const ProcessSpec& spec, std::size_t output);

}  // namespace swarf::drilling
