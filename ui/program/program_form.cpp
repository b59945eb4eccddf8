#include "ui/program/program_form.h"

#include "ui/document/program_settings.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/speed_list.h"

namespace swarf::ui {
namespace {

ValueForm<MachineProfile>* machineForm(const ValueForm<ProgramOptions>::Edited& edited) {
    return new ValueForm<MachineProfile>([edited](const auto& change, const QString& name) {
        edited([&](ProgramOptions& options) { change(options.machine); }, name);
    });
}

}  // namespace

ProgramForm::ProgramForm(const ValueForm<ProgramOptions>::Edited& edited, QWidget* profile_buttons)
    : machine_(machineForm(edited)),
      limits_(machineForm(edited)),
      heights_(machineForm(edited)),
      program_(new ValueForm<ProgramOptions>(edited)) {
    addMachineFields();
    addLimitFields();
    addProgramFields();
    auto* limits =
        new FoldingSection("Speeds, feed and power", column({limits_, hintLabel("The plan keeps within these.")}));
    auto* heights = new FoldingSection("Heights above the top face", heights_);
    limits->setObjectName("machine_limits");
    heights->setObjectName("machine_heights");
    formIn(this)->addRow(column({row({headingLabel("Machine", 1), nullptr, profile_buttons}), machine_, limits, heights,
                                 headingLabel("Program", 1), program_}));
}

void ProgramForm::addMachineFields() {
    machine_->addText("Name", "machine_name", &MachineProfile::name);
    std::vector<std::pair<QString, std::string>> controls;
    for (const DialectInfo& dialect : dialects()) controls.emplace_back(qs(dialect.label), dialect.id);
    machine_->addChoice("Control", "control", &MachineProfile::control, controls);
    machine_->addChoice("Units", "program_units", &MachineProfile::units,
                        {{"Millimetres", UnitSystem::Metric}, {"Inches", UnitSystem::Inch}});
    machine_->addWhole("Work offset", "work_offset", 54, 59, &MachineProfile::work_offset)->setPrefix("G");
    machine_->addChoice("Coolant", "coolant", &MachineProfile::coolant,
                        {{"Off", Coolant::Off}, {"Flood", Coolant::Flood}, {"Mist", Coolant::Mist}});
    machine_->addFlag("It has a tool changer", "tool_changer", &MachineProfile::tool_changer);

    heights_->addNumber("Feeding starts at", "retract", "mm", 0.001, 1000, &MachineProfile::retract_mm);
    heights_->addNumber("Between holes", "clearance", "mm", 0.001, 2000, &MachineProfile::clearance_mm)
        ->setToolTip("Above every clamp");
    heights_->addNumber("Start, end, change", "safe_height", "mm", 0.001, 5000, &MachineProfile::safe_mm);
}

void ProgramForm::addLimitFields() {
    limits_->addOptional("Least speed", "least_rpm", "rpm", 1e6, "no limit", &MachineProfile::least_rpm);
    limits_->addOptional("Greatest speed", "greatest_rpm", "rpm", 1e6, "no limit", &MachineProfile::greatest_rpm);
    limits_
        ->addText(
            "Geared speeds", "rpm_steps",
            [](const MachineProfile& machine) { return formatSpeedList(machine.rpm_steps); },
            [](MachineProfile& machine, const std::string& list) { machine.rpm_steps = parseSpeedList(list); })
        ->setPlaceholderText("any speed");
    limits_->addOptional("Greatest feed", "greatest_feed", "mm/min", 1e6, "no limit",
                         &MachineProfile::greatest_feed_mm_min);
    limits_->addOptional("Spindle power", "power", "kW", 1000, "no limit", &MachineProfile::power_kw);
    limits_->addNumber("Rapid rate", "rapid", "mm/min", 1, 1e6, &MachineProfile::rapid_mm_min);
    limits_->addNumber("Settling, per hole", "overhead", "s", 0, 600, &MachineProfile::overhead_s_per_hole);
    limits_->addNumber("Wait for spindle", "dwell", "s", 0, 60, &MachineProfile::spindle_dwell_s)
        ->setToolTip("A dwell after each change of speed");
}

void ProgramForm::addProgramFields() {
    program_->addChoice(
        "Cycle", "cycle", &ProgramOptions::cycle,
        {{"Plain", DrillCycle::Plain}, {"Peck", DrillCycle::Peck}, {"Chip break", DrillCycle::ChipBreak}});
    peck_ = program_->addOptional("Peck depth", "peck", "mm", 1000, "one diameter", &ProgramOptions::peck_mm);
    program_->addChoice("Drill change", "drill_change", &ProgramOptions::change,
                        {{"As the machine allows", std::nullopt},
                         {"Sister tools", DrillChange::SisterTools},
                         {"Operator stop", DrillChange::OperatorStop}});
    QLineEdit* tools = program_->addText(
        "Tool numbers", "tools", [](const ProgramOptions& options) { return formatToolNumbers(options.tools); },
        [](ProgramOptions& options, const std::string& list) { options.tools = parseToolNumbers(list); });
    tools->setPlaceholderText("1, 2, 3 and on");
    tools->setToolTip("The tool of each drill in turn, or just the first of a run");
    number_ = program_->addWhole("O number", "program_number", 1, 7999, &ProgramOptions::program_number);
}

void ProgramForm::showOptions(const ProgramOptions& options) {
    for (auto* form : {machine_, limits_, heights_}) form->showValue(options.machine);
    program_->showValue(options);
    program_->setRowVisible(peck_, options.cycle != DrillCycle::Plain);
    program_->setRowVisible(number_, options.machine.control == "fanuc" || options.machine.control == "haas");
}

}  // namespace swarf::ui
