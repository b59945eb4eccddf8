#include "core/machine/machine.h"

#include <nlohmann/json.hpp>

#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

MachineProfile machineIn(std::string_view text) {
    const Json json = parseJson(text, "mill.json");
    return machineFromJson(JsonView(json, "mill.json"));
}

}  // namespace

TEST(Machine, OpensFormat1AndSavesItAgain) {
    const MachineProfile machine = readMachine(sourcePath("tests/data/formats/machine-1.json"));
    EXPECT_EQ(machine, (MachineProfile{"Bay 3 mill",
                                       "haas",
                                       UnitSystem::Inch,
                                       100,
                                       8100,
                                       {},
                                       16500,
                                       22.4,
                                       25400,
                                       0.4,
                                       0.5,
                                       2.54,
                                       12.7,
                                       76.2,
                                       55,
                                       Coolant::Mist,
                                       false}));
    const TempDir folder;
    writeMachine(folder / "mill.json", machine);
    EXPECT_EQ(readMachine(folder / "mill.json"), machine);
}

TEST(Machine, CountsMillimetresOnlyWhereTheUserChoseThem) {
    EXPECT_EQ(machineIn(R"({"units": "mm"})").chosenUnits(), std::nullopt);
    EXPECT_EQ(machineIn(R"({"units": "mm", "units_chosen": true})").chosenUnits(), UnitSystem::Metric);
    EXPECT_EQ(machineIn(R"({"units": "inch"})").chosenUnits(), UnitSystem::Inch);
    EXPECT_THAT(errorOf([] { machineIn(R"({"units_chosen": true})"); }), mentions("needs units"));
}

TEST(Machine, SavesTheShopsOwnKeysOnlyWhereTheyAreSet) {
    const MachineProfile machine = machineIn(R"({"control": "fanuc", "units": "mm", "units_chosen": true,
        "start_block": "M11", "home_block": ["G91 G30 P2 Z0.", "G90"], "change_block": "T{tool}\nM6",
        "end_block": "G53 Y0.", "coolant": "through", "coolant_on": "M8 M51", "coolant_off": "M9",
        "magazine_size": 20, "closing_percent": false, "changer_s": 4.5})");
    EXPECT_EQ(machine.home_block, "G91 G30 P2 Z0.\nG90");
    EXPECT_EQ(machine.coolant, Coolant::Through);
    EXPECT_EQ(machineIn(formatJson(toJson(machine))), machine);
    EXPECT_EQ(toJson(machine).size(), toJson(MachineProfile{}).size() + 10);
}

TEST(Machine, NamesWhatIsWrong) {
    EXPECT_THAT(errorOf([] { machineIn(R"({"format": 2})"); }), mentions("mill.json", "2"));
    EXPECT_THAT(errorOf([] { machineIn(R"({"swarf": "plan"})"); }), mentions("plan", "not a machine"));
    EXPECT_THAT(errorOf([] { machineIn(R"({"rapid": 1})"); }), mentions("rapid"));
    EXPECT_THAT(errorOf([] { machineIn(R"({"control": "okuma"})"); }), mentions("control", "fanuc"));
    EXPECT_THAT(errorOf([] { machineIn(R"({"retract_mm": 0})"); }), mentions("retract_mm"));
    EXPECT_THAT(errorOf([] { machineIn(R"({"retract_mm": 5, "clearance_mm": 3})"); }),
                mentions("clearance_mm", "below"));
    EXPECT_THAT(errorOf([] { machineIn(R"({"least_rpm": 9, "greatest_rpm": 3})"); }), mentions("least_rpm"));
    EXPECT_EQ(machineIn(R"({"retract_mm": 60})").safe_mm, 60);
}

}  // namespace swarf::test
