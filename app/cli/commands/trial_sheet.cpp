#include "core/data/trial_sheet.h"

#include "app/cli/command.h"
#include "app/cli/table_output.h"

namespace swarf::cli {
namespace {

void runTrialSheet(const Arguments& arguments) {
    constexpr std::int64_t kMost = 1'000'000;
    if (!arguments.has("--factor"))
        throw UsageError("name each setting and its levels, as in --factor \"Speed (rpm)=1000,1500,2000\"");
    TrialSheetRequest request{.design = arguments.text("DESIGN"), .responses = arguments.list("--responses")};
    for (const auto& factor : arguments.pairs("--factor"))
        request.factors.push_back({factor.first, asUsage("--factor", [&] { return splitLevels(factor.second); })});
    request.repeats = arguments.integer("--repeats", 1, kMost).value_or(request.repeats);
    request.holes = arguments.integer("--holes", 1, kMost).value_or(request.holes);
    request.holes_between_readings = arguments.integer("--every", 1, kMost).value_or(request.holes_between_readings);
    if (const auto seed = arguments.integer("--shuffle", 0, kMost * kMost)) request.shuffle_seed = *seed;
    putOutTable(asUsage("trial-sheet", [&] { return makeTrialSheet(request); }), arguments);
}

}  // namespace

Command trialSheetCommand() {
    return {
        "trial-sheet",
        "Make a blank sheet of trials to run and fill in",
        {{"DESIGN", "L9, L18, L27, factorial or wear-log", Takes::Required},
         {"--factor", "HEADER=LEVELS: a setting, as in \"Speed (rpm)=1000,1500,2000\"", Takes::Repeated},
         {"--responses", "Headers of the columns to fill in (default: thrust, torque and Ra; VB too in a wear log)"},
         {"--repeats", "How many times each trial is run (default 1)"},
         {"--shuffle", "Put the trials in a random order, from this seed"},
         {"--holes", "For a wear log: the holes that each drill makes (default 100)"},
         {"--every", "For a wear log: the holes between readings (default 10)"},
         {"--out", "Save it as .csv, .tsv or .xlsx"}},
        runTrialSheet,
        {R"(trial-sheet L9 --factor "Speed (rpm)=1000,1500,2000" --factor "Feed (mm/rev)=0.1,0.15,0.2")"}};
}

}  // namespace swarf::cli
