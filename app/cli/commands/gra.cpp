#include <nlohmann/json.hpp>

#include "app/cli/analysis_options.h"
#include "app/cli/import_options.h"
#include "app/cli/output.h"
#include "core/analysis/effects_text.h"

namespace swarf::cli {
namespace {

void runGra(const Arguments& arguments) {
    const double resolution = arguments.number("--rho", 1e-6, 1).value_or(kGreyResolution);
    const Table table = readTableArgument(arguments);
    const GreyRanking ranking =
        rankByGreyRelation(table, arguments.text("--target"), inputsToAnalyse(arguments, table), resolution);
    warn(ranking.notes);
    if (!arguments.json()) {
        const TextGrid grid = gradesGrid(ranking);
        return printTable(grid.header, grid.rows);
    }
    Json grades = Json::object();
    Json correlations = Json::object();
    for (const GreyGrade& each : ranking.grades) {
        grades[each.name] = each.grade;
        correlations[each.name] = each.correlation;
    }
    printJson({{"grades", grades},
               {"correlations", correlations},
               {"rows_used", ranking.rows_used},
               {"simulated", table.simulated}});
}

}  // namespace

Command graCommand() {
    return {"gra",
            "Rank columns by their grey relational grade against a response",
            std::vector<Option>{{"FILE", "A table of trials", Takes::Required},
                                {"--target", "The response", Takes::Required},
                                {"--inputs", "The columns to rank: A,B; default the inputs"},
                                {"--rho", "The resolution, above 0 and at most 1; default 0.5"}} +
                importOptions(),
            runGra,
            {"gra sample:/al7075-drill-wear.csv --target Ra --inputs VB,KB,W"}};
}

}  // namespace swarf::cli
