#include "core/machine/shop_blocks.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/json_words.h"
#include "core/base/lines.h"
#include "core/base/message.h"
#include "core/base/text.h"
#include "core/machine/shop_block_check.h"

namespace swarf {
namespace {

constexpr std::string_view kToolPlaceholder = "{tool}";
constexpr std::size_t kMostShopLines = 100, kLongestShopLine = 120, kLongestGrblLine = 79, kMostCoolantCodes = 8;
/// Stops, ends, the spindle, changes of tool or pallet, and subprograms.
constexpr std::array kNotCoolantCodes{0, 1, 2, 3, 4, 5, 6, 13, 14, 19, 29, 30, 60, 97, 98, 99, 198};

std::string withTool(std::string_view line, int tool) {
    std::string text(trim(line));
    for (std::size_t at = 0; (at = text.find(kToolPlaceholder, at)) != std::string::npos;) {
        text.replace(at, kToolPlaceholder.size(), std::to_string(tool));
    }
    return text;
}

/// What no control should be sent, whatever the line means.
std::string shopCharacterFault(std::string_view line, std::string_view control) {
    const auto holds = [&](std::string_view letters) { return line.find_first_of(letters) != std::string_view::npos; };
    const std::size_t longest = control == "grbl" ? kLongestGrblLine : kLongestShopLine;
    if (line.size() > longest) return fmt::format("it is longer than {} characters", longest);
    if (std::ranges::any_of(line, [](char letter) { return letter < ' ' || letter > '~'; })) {
        return "it has a character that is not printable ASCII";
    }
    if (holds("%")) return "a % would end the transfer of the program: leave it out";
    if (holds("{}")) return "{tool} is the only placeholder";
    if (control == "grbl" && holds("!?~")) return "Grbl acts at once on !, ? and ~, even in a comment";
    return {};
}

Message shopBlockFault(const MachineProfile& machine, const ShopText& field, ShopBlockCheck::Place place) {
    ShopBlockCheck check(machine, place);
    for (LineCursor cursor(machine.*field.value); cursor.next();) {
        if (cursor.number() > kMostShopLines) {
            return message("{}: has more than {} lines: put them in a macro", OptionName(field.key), kMostShopLines);
        }
        const std::string line = withTool(cursor.line(), ShopBlockCheck::kTool);
        Message fault = shopCharacterFault(line, machine.control);
        if (fault.empty()) fault = check.lineFault(line);
        if (!fault.empty()) return message("{}: line {}: {}", OptionName(field.key), cursor.number(), fault);
    }
    const Message fault = (machine.*field.value).empty() ? "" : check.wholeFault();
    return fault.empty() ? fault : message("{}: {}", OptionName(field.key), fault);
}

/// Nothing unless the text is only M codes.
std::optional<std::vector<int>> parseCoolantCodes(std::string_view codes) {
    std::vector<int> numbers;
    const std::vector<std::string> parts = split(toUpper(codes), 'M');
    for (std::size_t i = 0; i < parts.size(); ++i) {
        const std::string_view digits = trim(parts[i]);
        if (i == 0 && digits.empty()) continue;
        if (i == 0 || digits.empty() || digits.size() > 4 || !std::ranges::all_of(digits, isAsciiDigit)) return {};
        numbers.push_back(std::stoi(std::string(digits)));
    }
    return numbers;
}

Message coolantCodesFault(const MachineProfile& machine, const ShopText& field) {
    const std::string& text = machine.*field.value;
    const std::optional<std::vector<int>> codes = parseCoolantCodes(text);
    if (!codes || codes->size() > kMostCoolantCodes || (codes->empty() && !text.empty())) {
        return message("{}: must be up to {} M codes, such as M8 M51, not {}", OptionName(field.key), kMostCoolantCodes,
                       inQuotes(text));
    }
    const bool on = field.value == &MachineProfile::coolant_on;
    for (const int code : *codes) {
        if (std::ranges::count(kNotCoolantCodes, code) != 0) {
            return message("{}: M{} is no coolant code", OptionName(field.key), code);
        }
        if (on ? code == 9 : code == 7 || code == 8) {
            return message("{}: M{} turns the coolant {}", OptionName(field.key), code, on ? "off" : "on");
        }
        if (machine.control == "grbl" && (code < 7 || code > 9)) {
            return message("{}: Grbl has no M{}", OptionName(field.key), code);
        }
    }
    return {};
}

Message coolantPairFault(const MachineProfile& machine) {
    const std::vector<int> off = coolantCodeNumbers(machine.coolant_off);
    for (const int code : coolantCodeNumbers(machine.coolant_on)) {
        if (std::ranges::count(off, code) != 0)
            return message("{}: M{} is in {} too", OptionName("coolant_off"), code, OptionName("coolant_on"));
        if (off.empty() && code != 7 && code != 8) {
            return message("{}: is needed, since M9 may not turn off M{}", OptionName("coolant_off"), code);
        }
    }
    return {};
}

/// A length or a feed other than 0, which would change with the unit.
bool holdsLengths(std::string_view block, std::string_view control) {
    for (const std::string& line : shopLines(block, 1)) {
        for (const ShopWord& word : shopWords(line, control)) {
            if (std::string_view("XYZF").find(word.letter) != std::string_view::npos && word.value != 0) return true;
        }
    }
    return false;
}

}  // namespace

Message shopTextFault(const MachineProfile& machine) {
    using enum ShopBlockCheck::Place;
    const auto& [start, home, change, end, coolant_on, coolant_off] = kShopTexts;
    for (const Message& fault : {shopBlockFault(machine, start, Start), shopBlockFault(machine, home, Home),
                                 shopBlockFault(machine, change, Change), shopBlockFault(machine, end, End),
                                 coolantCodesFault(machine, coolant_on), coolantCodesFault(machine, coolant_off)}) {
        if (!fault.empty()) return fault;
    }
    return coolantPairFault(machine);
}

std::vector<std::string> shopLines(std::string_view block, int tool) {
    std::vector<std::string> lines;
    for (LineCursor cursor(block); cursor.next();) {
        if (!trim(cursor.line()).empty()) lines.push_back(withTool(cursor.line(), tool));
    }
    return lines;
}

std::vector<int> coolantCodeNumbers(std::string_view codes) { return parseCoolantCodes(codes).value(); }

bool endsProgramItself(const MachineProfile& machine) {
    return std::ranges::any_of(shopLines(machine.end_block, 1), [&](const std::string& line) {
        return std::ranges::any_of(shopWords(line, machine.control), &ShopWord::endsProgram);
    });
}

MachineProfile retargeted(MachineProfile machine, std::string_view control, UnitSystem units) {
    for (const ShopText& field : kShopTexts) {
        const std::string& text = machine.*field.value;
        if (!text.empty() && control != machine.control) {
            reject(
                "the machine profile's {} is written for {}, and may mean something else on {}: use a profile whose "
                "control is {}",
                field.key, machine.control, control, control);
        }
        if (units != machine.units && holdsLengths(text, machine.control)) {
            reject(
                "the machine profile's {} has lengths in {}, which would be read as {}: use a profile whose units "
                "are {}",
                OptionName(field.key), lengthUnitsName(machine.units), lengthUnitsName(units), lengthUnitsName(units));
        }
    }
    machine.control = control;
    machine.units = units;
    return machine;
}

}  // namespace swarf
