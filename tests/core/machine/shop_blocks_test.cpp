#include "core/machine/shop_blocks.h"

#include <nlohmann/json.hpp>

#include "tests/support/errors.h"

namespace swarf::test {
namespace {

struct ShopCase {
    std::string control, key, text, cause = {};
};

MachineProfile machineWith(const ShopCase& shop) {
    const Json json{{"control", shop.control}, {shop.key, shop.text}};
    return machineFromJson(JsonView(json, "mill.json"));
}

}  // namespace

TEST(ShopBlocks, TakesWhatShopsWrite) {
    for (const ShopCase& shop : std::vector<ShopCase>{
             {"fanuc", "start_block", "G21 G17 G40 G49 G80\r\nG52 X0 Y0\r\n\r\nM11 (CLAMP);\r\n#500=#500+1"},
             {"fanuc", "home_block", "G91 G30 P2 Z0.\nG30 P2 X0. Y0.\nG90"},
             {"fanuc", "change_block", "/M1\nM19\nM06 T{tool}\nG65 P9857 B1. T{tool} Z-5. M3."},
             {"fanuc", "change_block", "G100 T{tool}"},
             {"fanuc", "end_block", "G53 X#501 Y0.\nT1 M6\nM30\n(DONE)"},
             {"haas", "home_block", "G53 G0 Z-5."},
             {"linuxcnc", "change_block", "(MSG, Fit drill {tool})\no<measure_z> call [{tool}] ; probe it"},
             {"grbl", "change_block", "G53 G0 X-10 Y-10\nG91 G38.2 Z-60 F100\nG10 L20 P1 Z12.5\nG0 Z5"},
             {"siemens", "home_block", "G75 Z0 FP=1"},
             {"siemens", "change_block", "T=\"DRILL_{tool}\" ; X5\nL6"},
             {"siemens", "end_block", "CYCLE800()\nG0 SUPA X0 Y0\nM2"},
             {"heidenhain", "home_block", "L Z-1 R0 FMAX M91"},
             {"heidenhain", "change_block", "TOOL CALL {tool} Z\nTCH PROBE 481 TOOL LENGTH ~\n Q340=1 ;CHECK"},
             {"grbl", "coolant_on", "m07"}}) {
        EXPECT_NO_THROW(machineWith(shop)) << shop.text;
    }
}

TEST(ShopBlocks, NamesTheKeyTheLineAndTheCause) {
    for (const ShopCase& shop :
         std::vector<ShopCase>{{"fanuc", "start_block", "M11\n(GRÖSSE)", "line 2: it has a character"},
                               {"fanuc", "start_block", "(50% FEED)", "line 1: a %"},
                               {"fanuc", "start_block", "(A (B))", "brackets"},
                               {"fanuc", "start_block", "M11 (A", "brackets"},
                               {"fanuc", "start_block", "S{rpm}", "placeholder"},
                               {"fanuc", "start_block", "(" + std::string(120, 'A') + ")", "longer"},
                               {"fanuc", "start_block", "M1" + std::string(100, '\n') + "M1", "100 lines"},
                               {"fanuc", "start_block", "CLAMP ON", "not ISO"},
                               {"fanuc", "start_block", "G0 X0. Y0.", "work coordinates"},
                               {"fanuc", "start_block", "G0 Z#100", "work coordinates"},
                               {"linuxcnc", "start_block", "G0 Z sin[30]", "work coordinates"},
                               {"fanuc", "start_block", "G91 G28 Z0.\nG90\nZ5.", "line 3: it moves in work"},
                               {"fanuc", "start_block", "M11; G0 Z-5.", "ends the block"},
                               {"fanuc", "start_block", "/G91\nG28 Z0.", "skipped"},
                               {"fanuc", "start_block", "G20", "unit"},
                               {"fanuc", "start_block", "G91 G2 X1. I1.", "arc"},
                               {"fanuc", "start_block", "G81 R2.", "cycle"},
                               {"fanuc", "start_block", "G68 R30.", "rotation"},
                               {"fanuc", "start_block", "G92 X0 Y0", "shifts"},
                               {"fanuc", "start_block", "S500 M03", "spindle"},
                               {"fanuc", "start_block", "M30", "only end_block"},
                               {"fanuc", "start_block", "GOTO 2", "jump"},
                               {"fanuc", "start_block", "O2000", "jump"},
                               {"fanuc", "start_block", "N2 M11", "N numbers"},
                               {"fanuc", "home_block", "G28 Z0.", "G91"},
                               {"fanuc", "home_block", "G91 G28 Z-50.", "G91"},
                               {"fanuc", "home_block", "G91 G28 X0. Y0. Z0.", "Z must go home first"},
                               {"fanuc", "home_block", "G91 G53 Z0.", "needs G90"},
                               {"fanuc", "home_block", "G91 G0 Z50.", "machine coordinates"},
                               {"fanuc", "home_block", "M5", "must send Z home"},
                               {"fanuc", "home_block", "G53 Z0.\nM0", "may not stop"},
                               {"fanuc", "change_block", "T1 M6 (T{tool})", "must hold {tool}"},
                               {"fanuc", "change_block", "M5\nT{tool}", "add the M6"},
                               {"fanuc", "change_block", "M6\nT{tool}", "must load {tool}"},
                               {"fanuc", "end_block", "M30\nM11", "after the end"},
                               {"fanuc", "end_block", "M99", "again"},
                               {"linuxcnc", "end_block", "G53 Y0", "G0 or G1"},
                               {"grbl", "change_block", "M6", "no M6"},
                               {"grbl", "change_block", "G43 H1", "no G43"},
                               {"grbl", "change_block", "#1=5", "no macros"},
                               {"grbl", "change_block", "(READY?)", "at once"},
                               {"siemens", "end_block", "G0 Z=R1", "work coordinates"},
                               {"siemens", "start_block", "G700", "unit"},
                               {"siemens", "start_block", "CYCLE81(5,0,2,-9)", "cycle"},
                               {"heidenhain", "end_block", "L Z+5 FMAX", "work coordinates"},
                               {"heidenhain", "end_block", "12 M5", "numbers the blocks"},
                               {"heidenhain", "start_block", "CYCL DEF 247 ~", "run on"},
                               {"heidenhain", "home_block", "M5", "must send Z home"},
                               {"fanuc", "coolant_on", "M8 G0", "M codes"},
                               {"fanuc", "coolant_on", "M13", "no coolant code"},
                               {"fanuc", "coolant_on", "M9", "off"},
                               {"fanuc", "coolant_on", "M51", "coolant_off: is needed"},
                               {"fanuc", "coolant_off", "M8", "on"},
                               {"grbl", "coolant_off", "M89", "no M89"}}) {
        const std::string key = shop.text == "M51" ? "coolant_off" : shop.key;
        EXPECT_THAT(errorOf([&] { machineWith(shop); }), mentions("mill.json", key, shop.cause)) << shop.text;
    }
}

TEST(ShopBlocks, AreOnlyForTheirOwnControlAndUnit) {
    const MachineProfile lengths = machineWith({"haas", "home_block", "G53 G0 Z-5."});
    EXPECT_EQ(retargeted(lengths, "haas", UnitSystem::Metric), lengths);
    EXPECT_THAT(errorOf([&] { retargeted(lengths, "fanuc", UnitSystem::Metric); }), mentions("home_block", "haas"));
    EXPECT_THAT(errorOf([&] { retargeted(lengths, "haas", UnitSystem::Inch); }), mentions("home_block", "in mm"));
    EXPECT_EQ(retargeted(machineWith({"haas", "home_block", "G53 G0 Z0."}), "haas", UnitSystem::Inch).units,
              UnitSystem::Inch);
    EXPECT_EQ(retargeted({}, "grbl", UnitSystem::Metric).control, "grbl");
}

}  // namespace swarf::test
