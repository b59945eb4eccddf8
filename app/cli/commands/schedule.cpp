#include <nlohmann/json.hpp>

#include "app/cli/command.h"
#include "app/cli/output.h"
#include "app/cli/schedule_options.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/job/what_if.h"
#include "core/solvers/edited_plan.h"

namespace swarf::cli {
namespace {

WearByName wearReadings(const Arguments& arguments) {
    WearByName readings;
    for (const auto& [name, text] : arguments.pairs("--wear")) {
        const std::optional<double> value = parseNumber(text);
        if (!value || *value < 0)
            throw UsageError(fmt::format("--wear takes mm, as in VB=0.12, not {}", inQuotes(text)));
        readings[name] = *value;
    }
    return readings;
}

Job jobToSchedule(const Arguments& arguments) {
    const WearByName readings = wearReadings(arguments);
    const auto holes_done = arguments.integer("--after-hole", 0, kMaxJobHoles);
    if (holes_done && readings.empty()) throw UsageError("--after-hole needs the drill's wear, as in --wear VB=0.12");
    if (arguments.has("--replan")) {
        if (!holes_done) throw UsageError("--replan needs --after-hole and --wear");
        return remainingJob(readPlan(arguments.path("JOB")), *holes_done, readings);
    }
    Job job = readJob(arguments.path("JOB"));
    if (holes_done) job.holes_done = *holes_done;
    if (!readings.empty()) job.drill.initial_wear_mm = readings;
    return job;
}

void printRaCurve(const Job& job, const Arguments& arguments) {
    checkJob(job);
    const Progress& progress = arguments.progress();
    const std::vector<double> limits = raLimitsAround(job);
    const BuiltProcess built = buildJobProcess(job, progress.part(0, 0.2));
    Json points = Json::array();
    std::vector<std::vector<std::string>> rows;
    for (const RaTradeOff& point :
         timeAgainstRa(job, built, limits, readScheduleOptions(arguments), progress.part(0.2, 1))) {
        const auto& times = point.times;
        const auto& single_s = point.single_setting_s;
        points.push_back({{"ra_um", point.ra_um},
                          {"total_s", times ? Json(times->totalS()) : Json()},
                          {"changes", times ? Json(times->changes) : Json()},
                          {"fixed_total_s", numberOrNull(single_s)}});
        rows.push_back({formatFixed(point.ra_um, 2), times ? formatFixed(times->totalS(), 1) : "no plan",
                        times ? std::to_string(times->changes) : "-", single_s ? formatFixed(*single_s, 1) : "-"});
    }
    warn(built.evidence.warnings);
    if (built.evidence.simulated) warn("These times rest on simulated data.");
    if (arguments.json()) return printJson({{"points", points}});
    printTable({"Ra limit (µm)", "Total (s)", "Drill changes", "Single setting (s)"}, rows);
}

void runSchedule(const Arguments& arguments) {
    if (arguments.has("--out") && arguments.has("--ra-curve"))
        throw UsageError("--ra-curve makes no plan to save; leave out --out");
    arguments.protectInputs({"JOB", "--machine"}, {"--out"});
    const Job job = withScheduleFlags(jobToSchedule(arguments), arguments);
    for (const std::filesystem::path& input : job.input_files) refuseToOverwrite(input, arguments.path("--out"));
    if (arguments.has("--ra-curve")) return printRaCurve(job, arguments);
    const Plan plan = scheduleFromArguments(job, arguments);
    if (arguments.has("--out")) writeFile(arguments.path("--out"), formatJson(toJson(plan)));
    printPlan(plan, arguments);
}

}  // namespace

Command scheduleCommand() {
    return {"schedule",
            "Plan a speed and feed for every hole, and the drill changes",
            std::vector<Option>{
                {"JOB", "A job file; with --replan, a plan file", Takes::Required},
                {"--out", "Save the plan to this file"},
                {"--machine", "A machine profile, in place of the job's"},
                {"--wear", "TYPE=MM: the wear of the drill in the spindle", Takes::Repeated},
                {"--after-hole", "Plan only the holes after this one, from the --wear measured there"},
                {"--replan", "Start from a plan, which fills in the wear types that were not measured", Takes::Nothing},
                {"--ra-curve", "Print the total time against the Ra limit instead of a plan", Takes::Nothing}} +
                scheduleOptions(),
            runSchedule,
            {"schedule sample:/flange-60.json --out plan.json"}};
}

}  // namespace swarf::cli
