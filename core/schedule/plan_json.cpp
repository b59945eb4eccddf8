#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "core/holes/json_words.h"
#include "core/schedule/edited_plan.h"
#include "core/schedule/job_json.h"
#include "core/schedule/limited_outputs.h"
#include "core/schedule/plan.h"
#include "core/schedule/problem.h"

namespace swarf {
namespace {

template <class T>
Json valueOrNull(const std::optional<T>& value) {
    return value ? Json(*value) : Json();
}

void addOutputs(Json& json, const Plan& plan, const ProcessOutputs& outputs) {
    Json& wear = json["wear_mm"] = Json::object();
    for (std::size_t i = 0; i < plan.wear_names.size(); ++i) wear[plan.wear_names[i]] = outputs.wear_mm[i];
    for (const LimitedOutput& output : kLimitedOutputs) {
        if (plan.*output.known) json[std::string(output.key)] = outputs.*output.value;
    }
}

ProcessOutputs outputsFromJson(const JsonView& json, const Plan& plan) {
    ProcessOutputs outputs;
    const JsonView wear = json["wear_mm"];
    for (std::size_t i = 0; i < plan.wear_names.size(); ++i) outputs.wear_mm[i] = wear[plan.wear_names[i]].number();
    for (const LimitedOutput& output : kLimitedOutputs) {
        if (plan.*output.known) outputs.*output.value = json[output.key].number();
    }
    return outputs;
}

Json plannedHoleToJson(const PlannedHole& hole, const Plan& plan) {
    // An ordered object copies its members each time that it grows.
    constexpr std::size_t kKeys = 18;
    Json json = Json::object();
    json.get_ref<Json::object_t&>().reserve(kKeys);
    json["hole"] = hole.number;
    json["x_mm"] = hole.position ? Json(hole.position->x_mm) : Json();
    json["y_mm"] = hole.position ? Json(hole.position->y_mm) : Json();
    json["depth_mm"] = hole.depth_mm;
    json["through"] = hole.through;
    json["rpm"] = hole.cut.rpm;
    json["feed_mm_min"] = hole.cut.feed_mm_min;
    json["new_drill"] = hole.new_drill;
    json["drill"] = hole.drill;
    json["binding"] = bindingName(hole.binding);
    json["cutting_s"] = hole.cutting_s;
    json["idle_s"] = hole.idle_s;
    addOutputs(json, plan, hole.expected);
    addOutputs(json["bound"], plan, hole.bound);
    return json;
}

Cut cutFromJson(const JsonView& json) { return {json["rpm"].positive(), json["feed_mm_min"].positive()}; }

PlannedHole plannedHoleFromJson(const JsonView& json, const Plan& plan) {
    static const std::vector<std::string> kBindingNames = [] {
        std::vector<std::string> names;
        for (int i = 0; i <= static_cast<int>(Binding::Pinned); ++i) names.push_back(bindingName(Binding(i)));
        return names;
    }();
    return {.number = static_cast<std::size_t>(json["hole"].integer(1, kMaxHoles)),
            .position = planning::positionFromJson(json),
            .depth_mm = json["depth_mm"].positive(),
            .through = json["through"].flag(),
            .cut = cutFromJson(json),
            .new_drill = json["new_drill"].flag(),
            .drill = static_cast<std::size_t>(json["drill"].integer(1, kMaxHoles)),
            .expected = outputsFromJson(json, plan),
            .bound = outputsFromJson(json["bound"], plan),
            .binding = Binding(wordIndex(json["binding"], kBindingNames)),
            .cutting_s = json["cutting_s"].nonNegative(),
            .idle_s = json["idle_s"].nonNegative()};
}

Json timesToJson(const PlanTimes& times, const std::optional<JobCosts>& costs) {
    Json json{{"total_s", times.totalS()},
              {"cutting_s", times.cutting_s},
              {"change_s", times.change_s},
              {"idle_s", times.idle_s},
              {"changes", times.changes}};
    if (costs) json["cost"] = planCost(times, *costs);
    return json;
}

PlanTimes timesFromJson(const JsonView& json) {
    return {json["cutting_s"].positive(), json["change_s"].nonNegative(), json["idle_s"].nonNegative(),
            static_cast<std::size_t>(json["changes"].integer(0, kMaxHoles))};
}

bool wasEdited(const JsonView& json, const Plan& plan) {
    if (const auto checksum = json.find("checksum")) return checksum->text() != planning::checksumOf(json.json());
    // The first plan files have no checksum. In those, a changed feed, depth or drill change shows in the times.
    const auto time_is_off = [](const PlannedHole& hole) {
        return std::abs(planning::cuttingS(hole.depth_mm, hole.cut) - hole.cutting_s) > 1e-9 * hole.cutting_s;
    };
    const auto changes = static_cast<std::size_t>(std::ranges::count(plan.holes, true, &PlannedHole::new_drill));
    return changes != plan.times.changes || std::ranges::any_of(plan.holes, time_is_off);
}

}  // namespace

Json toJson(const Plan& plan) {
    Json json{{"swarf", "plan"}, {"format", kPlanFormat}, {"checksum", nullptr}};
    json.update(timesToJson(plan.times, plan.job.costs));
    json.update({{"fixed_total_s", nullptr}, {"fixed", nullptr}});
    if (const auto& single = plan.single_setting) {
        json["fixed_total_s"] = single->times.totalS();
        json["fixed"] = {{"rpm", single->cut.rpm}, {"feed_mm_min", single->cut.feed_mm_min}};
        json["fixed"].update(timesToJson(single->times, plan.job.costs));
    }
    json.update({{"gap", valueOrNull(plan.gap)},
                 {"settings_cost_s", valueOrNull(plan.settings_cost_s)},
                 {"solver", plan.solver},
                 {"found_by", plan.found_by},
                 {"seed", plan.seed},
                 {"stopped", plan.stopped},
                 {"notes", plan.notes},
                 {"limits", planning::limitsToJson(plan.limits)},
                 {"wear_names", plan.wear_names},
                 {"outputs", Json::array()},
                 {"evidence", toJson(plan.evidence)},
                 {"job", nullptr},
                 {"holes", Json::array()}});
    for (const LimitedOutput& output : kLimitedOutputs) {
        if (plan.*output.known) json["outputs"].push_back(output.key);
    }
    json["job"] = toJson(plan.job);
    Json& holes = json["holes"];
    for (const PlannedHole& hole : plan.holes) holes.push_back(plannedHoleToJson(hole, plan));
    json["checksum"] = planning::checksumOf(json);
    return json;
}

Plan planFromJson(const JsonView& json) {
    if (json.textOr("swarf") != "plan") json.fail("is not a plan; make one with `swarf-cli schedule JOB --out PLAN`");
    json.formatNumber("plan", kPlanFormat);
    Plan plan;
    plan.job = jobFromJson(json["job"]);
    plan.limits = planning::limitsFromJson(json["limits"]);
    plan.wear_names = json["wear_names"].texts();
    if (plan.wear_names.size() > kMaxWearTypes) json["wear_names"].fail(fmt::format("has more than {}", kMaxWearTypes));
    for (const std::string& key : json["outputs"].texts()) {
        for (const LimitedOutput& output : kLimitedOutputs) plan.*output.known |= key == output.key;
    }
    plan.evidence = processEvidenceFromJson(json["evidence"]);
    for (const JsonView& hole : json["holes"].items()) plan.holes.push_back(plannedHoleFromJson(hole, plan));
    if (plan.holes.empty()) json["holes"].fail("is empty; plan the job again");
    plan.times = timesFromJson(json);
    if (const auto single = json.find("fixed")) plan.single_setting = {cutFromJson(*single), timesFromJson(*single)};
    if (const auto gap = json.find("gap")) plan.gap = gap->nonNegative();
    if (const auto cost = json.find("settings_cost_s")) plan.settings_cost_s = cost->number();
    plan.solver = json["solver"].text();
    plan.found_by = json["found_by"].text();
    const JsonView seed = json["seed"];
    plan.seed =
        seed.json().is_number_unsigned() ? seed.json().get<std::uint64_t>() : seed.integer(0, std::int64_t{1} << 53U);
    plan.stopped = json["stopped"].flag();
    plan.notes = json["notes"].texts();
    if (!wasEdited(json, plan)) return plan;
    try {
        return planning::predictedAgain(plan);
    } catch (const InputError& error) {
        json.fail(fmt::format("this plan was edited by hand, and no longer holds: {}", error.what()));
    }
}

Plan readPlan(const std::filesystem::path& path) {
    const Json json = readJsonFile(path);
    return planFromJson({json, path});
}

}  // namespace swarf
