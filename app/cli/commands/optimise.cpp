#include <nlohmann/json.hpp>

#include <limits>

#include "app/cli/analysis_options.h"
#include "app/cli/output.h"
#include "core/analysis/best_setting.h"
#include "core/base/text.h"

namespace swarf::cli {
namespace {

BestSettingRequest bestSettingRequestFrom(const Arguments& arguments, const ModelSetArguments& given) {
    const auto targets = arguments.pairs("--aim");
    if (arguments.all("--minimise").size() + arguments.all("--maximise").size() + targets.size() != 1) {
        throw UsageError("give one of --minimise NAME, --maximise NAME and --aim NAME=VALUE");
    }
    BestSettingRequest request{.limits = given.limits, .confidence = given.confidence, .held = given.held};
    request.seed = arguments.integer("--seed", 0, std::numeric_limits<std::int32_t>::max()).value_or(1);
    if (targets.empty()) {
        const bool least = arguments.has("--minimise");
        request.aim = least ? SettingAim::Least : SettingAim::Greatest;
        request.objective = SetVariable::named(given.models, arguments.text(least ? "--minimise" : "--maximise"));
    } else {
        const auto& aim = targets.front();
        request.aim = SettingAim::Target;
        request.objective = SetVariable::named(given.models, aim.first);
        request.target = asUsage(
            "--aim", [&] { return parseQuantityAs(aim.second, request.objective.unit(given.models), aim.first); });
    }
    return request;
}

Json bestSettingJson(const ModelSet& models, const BestSettingRequest& request, const BestSetting& best) {
    Json setting = Json::object();
    for (std::size_t i = 0; i < best.setting.size(); ++i) {
        const ModelInput& input = models.inputs()[i];
        setting[setting.contains(input.name) ? input.header() : input.name] = inputValueJson(input, best.setting[i]);
    }
    Json predictions = Json::array();
    for (std::size_t model = 0; model < best.predictions.size(); ++model) {
        const ModelResponse& response = models.responses()[models.responseOf(model)];
        const Prediction& each = best.predictions[model];
        predictions.push_back({{"name", response.name},
                               {"unit", response.unit},
                               {"model", models.models()[model].kind()},
                               {"value", each.value},
                               {"low", each.low},
                               {"high", each.high}});
    }
    Json limits = Json::array();
    for (std::size_t i = 0; i < best.limits.size(); ++i) {
        const SettingLimit& limit = request.limits[i];
        limits.push_back({{"name", limit.variable.name(models)},
                          {limit.is_greatest ? "at_most" : "at_least", limit.value},
                          {"bound", best.limits[i].bound},
                          {"binds", best.limits[i].binds}});
    }
    return {{"setting", setting},
            {"objective", best.objective},
            {"predictions", predictions},
            {"limits", limits},
            {"confidence", request.confidence},
            {"notes", best.notes},
            {"cautions", models.cautions()}};
}

void printBestSetting(const ModelSet& models, const BestSettingRequest& request, const BestSetting& best) {
    std::vector<std::vector<std::string>> rows;
    for (std::size_t i = 0; i < best.setting.size(); ++i) {
        const ModelInput& input = models.inputs()[i];
        rows.push_back(
            {input.header(),
             input.isCategorical() ? inputValueText(input, best.setting[i]) : formatNumber(best.setting[i], 8),
             request.held.contains(i) ? "held" : ""});
    }
    for (std::size_t model = 0; model < best.predictions.size(); ++model) {
        const Prediction& each = best.predictions[model];
        rows.push_back({models.responses()[models.responseOf(model)].header(), formatNumber(each.value),
                        fmt::format("{} to {} (95%), by {}", formatNumber(each.low), formatNumber(each.high),
                                    models.label(model))});
    }
    printTable({"Best setting", "Value", ""}, rows);
    if (!best.limits.empty()) printLine();
    for (std::size_t i = 0; i < best.limits.size(); ++i) {
        const SettingLimit& limit = request.limits[i];
        printLine(fmt::format("{}: {} at {}% confidence{}", limit.text(models).text(),
                              formatQuantity(best.limits[i].bound, limit.variable.unit(models)),
                              formatNumber(100 * request.confidence), best.limits[i].binds ? ", which binds" : ""));
    }
}

void runOptimise(const Arguments& arguments) {
    const ModelSetArguments given = readModelSetArguments(arguments);
    const BestSettingRequest request = bestSettingRequestFrom(arguments, given);
    const BestSetting best = findBestSetting(given.models, request, arguments.progress());
    warn(best.notes);
    if (arguments.json()) return printJson(bestSettingJson(given.models, request, best));
    printBestSetting(given.models, request, best);
}

}  // namespace

Command optimiseCommand() {
    return {"optimise",
            "Find the best setting under limits, inside the tried region",
            modelSetOptions() + std::vector<Option>{{"--minimise", "The response or input to make least"},
                                                    {"--maximise", "The response or input to make greatest"},
                                                    {"--aim", "Come as near as can be to a value: Ra=0.8"},
                                                    {"--seed", "For the search; default 1"}},
            runOptimise,
            {R"(fit sample:/steel-turning.csv --target "Cutting force" --inputs "Depth of cut,Feed" --save force.json)",
             R"(optimise force.json --maximise Feed --limit "Cutting force<=1500")"}};
}

}  // namespace swarf::cli
