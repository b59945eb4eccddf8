#include "core/project/file_kind.h"

#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/data/edited_json.h"
#include "core/data/file_start.h"
#include "core/data/quantity.h"
#include "core/holes/hole.h"
#include "core/job/plan.h"
#include "core/models/trained_model.h"
#include "core/project/add_job.h"
#include "core/signal/reader.h"
#include "core/solvers/edited_plan.h"

namespace swarf {
namespace {

/// A workbook has to be read whole to see whether it lists holes, so a larger one is taken for a table.
constexpr std::uintmax_t kLargestWorkbookPeekedBytes = 8U << 20U;

/// Swarf writes this key first, so a project under any name need not be read twice.
bool startsLikeProject(std::string_view lines) {
    std::string start(lines.substr(0, 64));
    std::erase_if(start, [](char letter) { return letter >= 0 && letter <= ' '; });
    return start.starts_with(R"({"swarf":"project")");
}

SortedFile sortJsonFile(const std::filesystem::path& path, const Progress& progress) {
    const Json json = readEditedJson(path);
    const JsonView view(json, pathText(path));
    const std::string kind = view.textOr("swarf", view.find("drill") ? "job" : view.find("control") ? "machine" : "");
    const std::string name = pathText(path.stem());
    if (kind == "project") return {FileKind::Project};
    if (kind == "composite-drill") return {FileKind::DrillModel};
    if (kind == "milling-model") return {FileKind::MillingModel};
    if (kind == "model") {
        return {FileKind::Model,
                [name, model = modelFromJson(view)](Project& project, EntryId) { project.addModel(name, model); }};
    }
    if (kind == "job") {
        return {FileKind::Job, [job = jobFromJson(view, path.parent_path())](Project& project, EntryId) {
                    addJobWithItsLog(project, job);
                }};
    }
    if (kind == "plan") {
        return {FileKind::Plan, [name, plan = planFromJson(view, progress)](Project& project, EntryId) {
                    project.addPlan(name, plan, project.source(addJobWithItsLog(project, plan.job)));
                }};
    }
    if (kind == "machine") {
        return {FileKind::Machine, [machine = machineFromJson(view)](Project& project, EntryId job_id) {
                    if (job_id == kNoEntry) job_id = project.addJob(blankJob());
                    Job job = *findEntry(project.jobs(), job_id)->value;
                    job.machine = machine;
                    project.setJob(job_id, std::move(job));
                }};
    }
    view.fail("is not a project, job, plan, model or machine file of Swarf's; open a table as CSV or as a workbook");
}

/// `lines` are the first of a text file, and none for a workbook.
bool listsHoles(const std::filesystem::path& path, std::string_view lines, const Progress& progress) {
    std::error_code unreadable;
    if (lines.empty() && std::filesystem::file_size(path, unreadable) > kLargestWorkbookPeekedBytes) return false;
    try {
        const Table table = lines.empty() ? readTable(path, {}, progress) : parseTable(lines, "", {}, progress);
        const bool has_response = std::ranges::count(table.columns, Role::Response, &Column::role) > 0;
        return columnOf(table, Quantity::X) && columnOf(table, Quantity::Y) && !has_response;
    } catch (const InputError&) {
        return false;  // the import dialog shows the fault, and offers the options that may mend it
    }
}

}  // namespace

SortedFile sortFile(const std::filesystem::path& path, const Progress& progress) {
    std::error_code unreadable;
    if (std::filesystem::is_directory(path, unreadable)) return {FileKind::Recording};
    if (!std::filesystem::exists(path, unreadable)) readFile(path);  // a sample, or else this throws with the cause
    const std::string ending = toLower(pathText(path.extension()));
    const std::string lines = firstLinesOf(readFileStart(path));
    if (ending == ".swarf" || startsLikeProject(lines)) return {FileKind::Project};
    if (ending == ".json" || trim(lines).starts_with('{')) return sortJsonFile(path, progress);
    if (const auto format = holeFileFormat(path)) return {*format == "gcode" ? FileKind::Program : FileKind::Holes};
    if (looksLikeRecording(path)) return {FileKind::Recording};
    return {listsHoles(path, lines, progress) ? FileKind::Holes : FileKind::Table};
}

}  // namespace swarf
