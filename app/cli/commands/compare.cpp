#include <nlohmann/json.hpp>

#include "app/cli/model_options.h"
#include "app/cli/output.h"
#include "core/base/text.h"

namespace swarf::cli {
namespace {

void printComparisonJson(const std::vector<KindComparison>& kinds) {
    Json models = Json::array(), refused = Json::array();
    for (const KindComparison& each : kinds) {
        if (each.model) {
            models.push_back({{"model", each.kind},
                              {"label", each.model->label()},
                              {"cv", scoresToJson(*each.model->validation())},
                              {"useful", each.model->useful()},
                              {"verdict", each.model->verdict()}});
        } else {
            refused.push_back({{"model", each.kind}, {"reason", each.refusal}});
        }
    }
    const TrainedModel& best = *kinds.front().model;
    Json result = {
        {"models", models}, {"refused", refused}, {"baseline_rmse", best.validation()->scores.baseline_rmse}};
    addTrainingFacts(best, result);
    printJson(result);
}

void printComparison(const std::vector<KindComparison>& kinds) {
    const TrainedModel& best = *kinds.front().model;
    std::vector<std::vector<std::string>> rows;
    for (const KindComparison& each : kinds) {
        if (!each.model) continue;
        const HeldOutScores& scores = each.model->validation()->scores;
        rows.push_back({each.kind, formatNumber(scores.rmse), formatFixed(scores.q2, 2), scores.useful ? "yes" : "no",
                        each.model->label()});
    }
    printLine(fmt::format("{} on held-out rows ({}), best first", best.target().name, best.validation()->scheme));
    printTable({"Kind", Column{"RMSE", best.target().unit}.header(), "Q²", "Useful", "Model"}, rows);
    printLine();
    for (const KindComparison& each : kinds) {
        if (!each.model) printLine(fmt::format("{} was not fitted: {}", each.kind, each.refusal.text()));
    }
    printLine("The best of many is partly lucky. The figure for auto allows for having to choose.");
}

void runCompare(const Arguments& arguments) {
    const Table table = modelTableFrom(arguments);
    const std::vector<KindComparison> kinds =
        compareKinds(table, fitRequestFrom(arguments, table), arguments.progress());
    warn(kinds.front().model->notes());
    arguments.json() ? printComparisonJson(kinds) : printComparison(kinds);
}

}  // namespace

Command compareCommand() {
    return {"compare",
            "Compare every kind of model, and the plain average, on held-out rows",
            modelOptions(),
            runCompare,
            {R"(compare sample:/steel-turning.csv --target "Cutting force" --inputs "Depth of cut,Feed")"}};
}

}  // namespace swarf::cli
