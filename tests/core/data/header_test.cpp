#include "core/data/header.h"

#include <gtest/gtest.h>

#include <array>

namespace swarf::test {

TEST(Header, GivesUpItsUnit) {
    const std::array<const char*, 3> cases[] = {
        {"Feed (mm/rev)", "Feed", "mm/rev"},
        {"ADOC [mm]", "ADOC", "mm"},
        {"Feed_Rate_mm_min", "Feed_Rate", "mm/min"},
        {"feed_mm_per_rev", "feed", "mm/rev"},
        {"Spindle_Speed_RPM", "Spindle_Speed", "rpm"},
        {"vc_m_min", "vc", "m/min"},
        {"Thrust_N", "Thrust", "N"},
        {"thrust_n", "thrust", "N"},
        {"torque_nm", "torque", "N·m"},
        {"Torque_N_m", "Torque", "N·m"},
        {"Torque (in-lb)", "Torque", "lbf·in"},
        {"Ra_um", "Ra", "µm"},
        {"Ra (nm)", "Ra", "nm"},
        {"Ra (µin)", "Ra", "µin"},
        {"Feed (IPM)", "Feed", "in/min"},
        {"Feed ipr", "Feed", "in/rev"},
        {"Speed, SFM", "Speed", "sfm"},
        {"Thrust (lbf)", "Thrust", "lbf"},
        {"Thrust (kg)", "Thrust", "kgf"},
        {"Depth_in", "Depth", "in"},
        {"Depth (in)", "Depth", "in"},
        {"Depth in mm", "Depth", "mm"},
        {"Feed in mm/min", "Feed", "mm/min"},
        {"Feed in/min", "Feed", "in/min"},
        {"Fz / N", "Fz", "N"},
        {"Fz/N", "Fz", "N"},
        {"n/(r·min-1)", "n", "rpm"},
        {"n [1/min]", "n", "rpm"},
        {"Feed (mm per rev)", "Feed", "mm/rev"},
        {"Time (min)", "Time", "min"},
        {"Thrust (A)", "Thrust", "A"},
        {"Torque power (W)", "Torque power", "W"},
        {"time_s", "time", "s"},
        {"Thrust (N) mean", "Thrust mean", "N"},
        {"Thrust (mean) (N)", "Thrust (mean)", "N"},
        {"Force (Fz, N)", "Force Fz", "N"},
        {"Vbmax\n(mm)", "Vbmax", "mm"},
        {"MRR (mm3/min)", "MRR", "mm3/min"},
        {"Cost [EUR]", "Cost", "EUR"},
        {"Ratio [-]", "Ratio", ""},
        {"RPM", "RPM", "rpm"},
    };
    for (const auto& [header, name, unit] : cases) {
        EXPECT_EQ(splitHeader(header).name, name) << header;
        EXPECT_EQ(splitHeader(header).unit, unit) << header;
    }
}

TEST(Header, KeepsWhatOnlyLooksLikeAUnit) {
    for (const char* header : {"Torque (as printed)",
                               "Spindle speed (N)",
                               "Speed (S)",
                               "Speed (A)",
                               "Feed (f)",
                               "Thrust (min)",
                               "Fz_min",
                               "Ra min",
                               "Tool A",
                               "Wear_W",
                               "Cut in",
                               "Burr (Y/N)",
                               "Coolant (wet/dry)",
                               "Sensor[1]",
                               "Flute_1",
                               "S/N",
                               "VB in 1/2ap",
                               "Hole #",
                               "N",
                               "min",
                               "Run (a)",
                               "(mm)"}) {
        EXPECT_EQ(splitHeader(header).name, header);
        EXPECT_EQ(splitHeader(header).unit, "") << header;
    }
}

}  // namespace swarf::test
