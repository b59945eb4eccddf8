#include "core/schedule/edited_plan.h"

#include <nlohmann/json.hpp>

#include <bit>
#include <cmath>
#include <cstdint>

#include "core/schedule/plan_assembly.h"
#include "core/schedule/solvers/single_setting.h"

namespace swarf::planning {
namespace {

/// The last step of SplitMix64: every bit of the result depends on every bit given.
std::uint64_t stirred(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
    return bits ^ (bits >> 31U);
}

/// A sum with a term for each number and flag, made of its value and of the keys and indices that lead to it.
std::uint64_t sumOfValues(const Json& json, std::uint64_t place) {
    std::uint64_t sum = 0;
    if (json.is_object()) {
        for (auto member = json.begin(); member != json.end(); ++member) {
            std::uint64_t inner = place;
            for (const unsigned char letter : member.key()) inner = inner * 257 + letter;
            sum += sumOfValues(member.value(), stirred(inner));
        }
    } else if (json.is_array()) {
        for (const Json& item : json) sum += sumOfValues(item, stirred(++place));
    } else if (json.is_boolean()) {
        sum = stirred(place + (json.get<bool>() ? 1 : 0));
    } else if (json.is_number() && std::isfinite(json.get<double>())) {
        sum = stirred(place + std::bit_cast<std::uint64_t>(json.get<double>() + 0.0));  // the sum turns -0 into 0
    }
    return sum;
}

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

}  // namespace

std::string checksumOf(const Json& document) { return fmt::format("{:016x}", sumOfValues(document, 1)); }

Plan predictedAgain(const Plan& edited) {
    checkJob(edited.job);
    const BuiltProcess built = buildJobProcess(edited.job);
    const Problem problem(edited.job, *built.process);
    Plan plan = assemblePlan(problem, checkedSteps(problem, edited.holes), built.evidence);
    plan.single_setting = bestSingleSetting(problem);
    plan.solver = edited.solver;
    plan.found_by = "hand";
    plan.seed = edited.seed;
    plan.evidence.warnings.emplace_back(
        "This plan was edited by hand. Its predictions and times have been worked out again, "
        "and every hole still meets every limit.");
    return plan;
}

}  // namespace swarf::planning
