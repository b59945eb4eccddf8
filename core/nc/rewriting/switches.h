#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/nc/rewriting/understood.h"

namespace swarf::nc {

/// An M code that may still be in force.
struct Switch {
    int code = 0;
    std::size_t line = 0;
    bool coolant = true;     // false: Swarf does not know what it does, and M9 may end it
    bool skippable = false;  // only blocks with a slash have given it
    std::string text;        // as it was last given
};

/// Follows the coolant codes of a program, whatever their numbers.
class Switches {
public:
    explicit Switches(const ShopCodes& codes) : codes_(codes) {}

    void take(const gcode::Step& step);

    /// In the order that they were last given.
    const std::vector<Switch>& inForce() const { return in_force_; }
    /// The codes that end the coolants among them.
    std::vector<int> offCodes() const;

private:
    void switchOff(int code);

    const ShopCodes& codes_;
    std::vector<Switch> in_force_;
    std::size_t last_cut_line_ = 0;
};

}  // namespace swarf::nc
