#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/message.h"
#include "core/machine/machine.h"

namespace swarf {

struct ShopWord {
    char letter = 0;
    double value = 0;          // NaN where the control works it out
    bool incremental = false;  // by its own form: Heidenhain's IZ+5, Siemens's Z=IC(5)

    bool endsProgram() const { return letter == 'M' && (value == 2 || value == 30); }
};

/// The words of a line in the control's language, without its comments.
std::vector<ShopWord> shopWords(std::string_view line, std::string_view control);

/// Follows one of the shop's blocks line by line. The block runs with no work offset or length offset that it can
/// count on, so it may move only in machine coordinates or by increments. What a macro does is not seen.
class ShopBlockCheck {
public:
    enum class Place { Start, Home, Change, End };
    /// The number to put for `{tool}` in the lines.
    static constexpr int kTool = 9871;

    ShopBlockCheck(const MachineProfile& machine, Place place) : machine_(machine), place_(place) {}

    /// Each gives the cause and its remedy, or nothing.
    Message lineFault(std::string_view line);
    Message wholeFault() const;

private:
    bool has(std::string_view letters) const;
    bool hasCode(char letter, std::initializer_list<double> values) const;
    bool says(std::string_view text) const { return code_.find(text) != std::string::npos; }

    Message isoSyntaxFault(std::string_view line);
    Message isoCodeFault() const;
    Message grblFault() const;
    Message isoMoveFault();
    Message siemensFault();
    Message heidenhainFault(std::string_view line);
    Message machineCodeFault();
    std::string takeMachineMove();

    const MachineProfile& machine_;
    Place place_;

    // The line at hand.
    std::string code_;
    std::vector<ShopWord> words_;
    bool skippable_ = false;

    bool incremental_ = false, has_motion_mode_ = false, continued_ = false;
    bool z_home_ = false, calls_ = false, ended_ = false;
    bool names_tool_ = false, may_change_ = false;
    double selected_tool_ = 0, loaded_tool_ = kTool;
};

}  // namespace swarf
