#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/message.h"
#include "core/machine/machine.h"

// The lines and coolant codes that a shop gives in its machine profile, and the checks that they must pass.
namespace swarf {

struct ShopText {
    const char* key;
    std::string MachineProfile::*value;
};

inline constexpr std::array kShopTexts{
    ShopText{"start_block", &MachineProfile::start_block},   ShopText{"home_block", &MachineProfile::home_block},
    ShopText{"change_block", &MachineProfile::change_block}, ShopText{"end_block", &MachineProfile::end_block},
    ShopText{"coolant_on", &MachineProfile::coolant_on},     ShopText{"coolant_off", &MachineProfile::coolant_off},
};

/// What is wrong with them, as "change_block: line 2: cause", or nothing.
Message shopTextFault(const MachineProfile& machine);

/// The lines to write: trimmed, with no empty ones, and with the number in place of `{tool}`.
std::vector<std::string> shopLines(std::string_view block, int tool);

/// The numbers of "M8 M51". The text must have passed the checks.
std::vector<int> coolantCodeNumbers(std::string_view codes);

/// The end block holds the M30 or M2 itself.
bool endsProgramItself(const MachineProfile& machine);

/// The profile for a program in another dialect or unit than its own. Throws InputError where the shop's lines would
/// then mean something else.
MachineProfile retargeted(MachineProfile machine, std::string_view control, UnitSystem units);

}  // namespace swarf
