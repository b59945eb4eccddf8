#include "app/cli/command.h"
#include "app/cli/import_options.h"
#include "app/cli/output.h"
#include "app/cli/table_output.h"
#include "core/data/derived_column.h"
#include "core/data/quantity.h"

namespace swarf::cli {
namespace {

void runTable(const Arguments& arguments) {
    arguments.protectInputs({"FILE"}, {"--out"});
    for (const auto& derived : arguments.pairs("--derive"))
        asUsage("--derive", [&] { checkFormulaSyntax(derived.second); });
    Table table = readTableArgument(arguments);
    for (const auto& [header, formula] : arguments.pairs("--derive")) addDerivedColumn(table, {header, formula});
    for (const UnitQuestion& question : unitQuestions(table)) warn(unitQuestionText(table, question));
    putOutTable(table, arguments);
}

}  // namespace

Command tableCommand() {
    return {"table", "Show a table as Swarf reads it",
            std::vector<Option>{
                {"FILE", "CSV or other text, .xlsx, .xls or .ods", Takes::Required},
                {"--derive", "HEADER=FORMULA: add a column, as in \"fn (mm/rev)={Feed} / {Speed}\"", Takes::Repeated},
                {"--out", "Save it clean, as .csv, .tsv or .xlsx"}} +
                importOptions(),
            runTable};
}

}  // namespace swarf::cli
