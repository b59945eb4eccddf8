#include "core/solvers/edited_plan.h"

#include <nlohmann/json.hpp>

#include <cmath>

#include "core/job/plan_assembly.h"
#include "core/solvers/single_setting.h"

namespace swarf {
namespace {

bool isTheJobsHole(const PlannedHole& hole, const Hole& wanted) {
    return hole.position == wanted.position && std::abs(hole.depth_mm - wanted.depth_mm) < 1e-9 &&
           hole.through == wanted.through;
}

Steps checkedSteps(const Problem& problem, const std::vector<PlannedHole>& holes) {
    if (holes.size() != problem.size()) {
        reject("its job has {} holes to drill, and it lists {}. Change the job file instead, and plan again",
               problem.size(), holes.size());
    }
    Steps steps;
    Wear wear = problem.initial_wear;
    for (const PlannedHole& hole : holes) {
        const std::size_t index = steps.size(), number = problem.job.holes_done + index + 1;
        if (!isTheJobsHole(hole, problem.holes[index])) {
            reject(
                "hole {} does not have the position and depth that its job gives. Change the job file instead, and "
                "plan again",
                number);
        }
        std::string fault = problem.space.fault(hole.cut);
        if (fault.empty()) {
            wear = problem.process.advance(hole.new_drill ? Wear{} : wear, hole.cut, problem.depths_mm[index]);
            fault = problem.constraints.fault(wear, hole.cut);
        }
        if (!fault.empty()) {
            reject("at hole {}, {}. To set a hole by hand, plan the job again with it pinned (--pin HOLE=RPM,FEED)",
                   number, fault);
        }
        steps.push_back({hole.cut, hole.new_drill});
    }
    return steps;
}

Plan predictedAgain(const Plan& edited) {
    checkJob(edited.job);
    const BuiltProcess built = buildJobProcess(edited.job);
    const Problem problem(edited.job, *built.process);
    Plan plan = assemblePlan(problem, checkedSteps(problem, edited.holes), built.evidence);
    plan.single_setting = solvers::bestSingleSetting(problem);
    plan.solver = edited.solver;
    plan.found_by = "hand";
    plan.seed = edited.seed;
    plan.evidence.warnings.emplace_back(
        "This plan was edited by hand. Its predictions and times have been worked out again, "
        "and every hole still meets every limit.");
    return plan;
}

}  // namespace

Plan planFromJson(const JsonView& json) {
    SavedPlan saved = savedPlanFromJson(json);
    if (!saved.edited) return std::move(saved.plan);
    try {
        return predictedAgain(saved.plan);
    } catch (const InputError& error) {
        json.fail(fmt::format("this plan was edited by hand, and no longer holds: {}", error.what()));
    }
}

Plan readPlan(const std::filesystem::path& path) {
    const Json json = readJsonFile(path);
    return planFromJson({json, path});
}

}  // namespace swarf
