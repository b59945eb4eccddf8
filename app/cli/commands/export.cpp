#include <nlohmann/json.hpp>

#include "app/cli/command.h"
#include "app/cli/output.h"
#include "app/cli/program_options.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/data/table_writer.h"
#include "core/report/sheet_workbook.h"
#include "core/solvers/edited_plan.h"
#include "ui/plots/offscreen_gui.h"
#include "ui/report/sheet_pdf.h"

namespace swarf::cli {
namespace {

std::optional<MachineProfile> exportMachine(const Arguments& arguments, const Plan& plan) {
    return arguments.has("--machine") ? readMachine(arguments.path("--machine")) : plan.job.machine;
}

UnitSystem exportUnits(const Arguments& arguments, const Plan& plan) {
    return unitsArgument(arguments, exportMachine(arguments, plan).value_or(MachineProfile{}));
}

/// A sheet describes a program only where the control is known: it never guesses one.
SetupSheet sheetToExport(const Arguments& arguments, const Plan& plan) {
    SetupSheetOptions options{exportUnits(arguments, plan)};
    const std::optional<MachineProfile> machine = exportMachine(arguments, plan);
    if (const std::string control = arguments.text("--control", machine ? machine->control : ""); !control.empty()) {
        options.program = readProgramOptions(arguments, plan.job, control);
        return setupSheet(plan, options);
    }
    for (const Option& option : programOptions()) {
        if (option.name != "--units" && arguments.has(option.name)) {
            throw UsageError(fmt::format("{} describes a program, so the setup sheet needs --control or --machine too",
                                         option.name));
        }
    }
    return setupSheet(plan, options);
}

/// Writes the file, and returns what there is to add to the result.
Json exportAs(const std::string& form, const std::filesystem::path& out, const Arguments& arguments, const Plan& plan) {
    if (form == "csv") {
        std::vector<Option> unused = programOptions() + std::vector<Option>{{"--control"}};
        std::erase_if(unused,
                      [](const Option& option) { return option.name == "--units" || option.name == "--machine"; });
        arguments.noteUnused(unused, "on a table");
        writeTable(out, SheetUnits(exportUnits(arguments, plan)).converted(planTable(plan)));
    } else if (form == "xlsx" || form == "pdf") {
        const SetupSheet sheet = sheetToExport(arguments, plan);
        if (form == "xlsx") {
            writeFile(out, setupSheetXlsx(sheet, plan));
        } else {
            ui::withOffscreenGui([&] { writeFile(out, ui::setupSheetPdf(sheet, plan)); });
        }
        return {{"total_s", sheet.total_s}};
    } else {
        if (arguments.text("--control", form) != form)
            throw UsageError("--control is for a setup sheet; --as names a program's control");
        const NcProgram program = writeProgram(plan, readProgramOptions(arguments, plan.job, form));
        std::vector<std::filesystem::path> inputs{arguments.path("PLAN")};
        if (arguments.has("--machine")) inputs.push_back(arguments.path("--machine"));
        std::vector<std::string> files;
        for (const std::filesystem::path& file : saveProgramFiles(program, out, inputs))
            files.push_back(pathText(file));
        warn(program.notes);
        if (files.size() < program.drill_texts.size()) warn("--out is no file, so no drill's own program was saved");
        return {
            {"total_s", program.total_s}, {"tools", program.tools}, {"read_back", program.read_back}, {"files", files}};
    }
    return {{"total_s", plan.times.totalS()}};
}

void runExport(const Arguments& arguments) {
    const std::string form = arguments.text("--as"), out = arguments.text("--out");
    arguments.protectInputs({"PLAN", "--machine"}, {"--out"});
    const Plan plan = readPlan(arguments.path("PLAN"));
    Json result = {{"file", out}, {"as", form}, {"holes", plan.holes.size()}, {"simulated", plan.evidence.simulated}};
    result.update(exportAs(form, pathFromText(out), arguments, plan));
    if (plan.evidence.simulated) warn("This plan rests on simulated data. Do not cut parts with it.");
    warn(plan.evidence.warnings);
    if (arguments.json()) return printJson(result);
    printLine(fmt::format("Wrote {}: {}, {}.", out, counted(plan.holes.size(), "hole"),
                          counted(plan.times.changes, "drill change")));
    for (const std::string& file : result.value("files", std::vector<std::string>{})) {
        printLine(fmt::format("Wrote {}.", file));
    }
}

}  // namespace

Command exportCommand() {
    std::vector<std::string> forms = {"csv", "xlsx", "pdf"};
    forms.insert(forms.end(), controlNames().begin(), controlNames().end());
    const std::vector<Option> own = {
        {"PLAN", "A plan from schedule --out", Takes::Required},
        {"--as", "A table (csv), a setup sheet (xlsx, pdf) or a program for a control", Takes::Required, forms},
        {"--out", "The file to write", Takes::Required},
        {"--control", "For a setup sheet: the control of the program that it goes with", Takes::Optional,
         controlNames()}};
    return {
        "export",
        "Write a plan as an NC program, a setup sheet or a table",
        own + programOptions(),
        runExport,
        {"schedule sample:/flange-96-simulated.json --out plan.json", "export plan.json --as fanuc --out flange.nc"}};
}

}  // namespace swarf::cli
