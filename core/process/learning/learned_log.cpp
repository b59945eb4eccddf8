#include "core/process/learning/learned_log.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/base/message.h"
#include "core/base/text.h"
#include "core/numerics/distributions.h"
#include "core/process/wear_needs.h"

namespace swarf::drilling {
namespace {

std::vector<WearShape> shapesOf(const ProcessSpec& spec, const std::vector<std::string>& names) {
    std::vector<WearShape> shapes(names.size(), WearShape::Flexible);
    for (const auto& [name, shape] : spec.wear_shapes) {
        const auto found = std::ranges::find(kWearShapes, shape);
        if (found == kWearShapes.end()) reject("{}.wear_shapes: there is no shape {}", spec.place, inQuotes(shape));
        shapes[wearTypeNamed(name, names, spec.place + ".wear_shapes")] =
            static_cast<WearShape>(found - kWearShapes.begin());
    }
    return shapes;
}

OutputRequest requestFor(const ProcessSpec& spec, std::size_t output, const std::vector<std::string>& names) {
    const auto& source = std::get<DefaultSource>(spec.outputs[output].from);
    const std::string place = fmt::format("{}.{}", spec.place, printable(spec.outputs[output].key()));
    std::vector<std::string> ids;
    for (const LearnedKind& kind : learnedKinds(output)) ids.push_back(kind.id);
    if (!source.kind.empty() && std::ranges::count(ids, source.kind) == 0) {
        reject("{}.learn: there is no kind {}: use one of {}", place, inQuotes(source.kind), join(ids));
    }
    std::set<std::size_t> types;
    for (const std::string& name : source.wear_names) types.insert(wearTypeNamed(name, names, place + ".wear"));
    return {output, source.kind, {types.begin(), types.end()}, {}};
}

/// Pearson's, between the logarithms of the tried speeds and feeds per revolution.
double speedFeedCorrelation(const std::vector<TriedSetting>& tried) {
    std::vector<double> speeds, feeds, sums;
    for (const TriedSetting& setting : tried) {
        speeds.push_back(std::log(setting.rpm));
        feeds.push_back(std::log(setting.feed_mm_rev));
        sums.push_back(speeds.back() + feeds.back());
    }
    const double a = sampleDeviation(speeds), b = sampleDeviation(feeds), both = sampleDeviation(sums);
    return std::min(a, b) < 1e-3 ? 0 : (both * both - a * a - b * b) / (2 * a * b);
}

void warnOfOutliers(ProcessEvidence& evidence, std::string_view name, const std::vector<std::size_t>& rows) {
    constexpr std::size_t kMostNamed = 8;
    if (rows.empty()) return;
    std::vector<std::string> numbers;
    for (std::size_t i = 0; i < std::min(rows.size(), kMostNamed); ++i) numbers.push_back(std::to_string(rows[i] + 1));
    if (rows.size() > kMostNamed) numbers.push_back(fmt::format("and {} more", rows.size() - kMostNamed));
    evidence.warnings.push_back(
        fmt::format("{} lies far off its curve in {} {}, and counts for little there. Check the log: if that is "
                    "right, such holes can recur and the margins do not cover them.",
                    printable(name), rows.size() == 1 ? "row" : "rows", join(numbers)));
}

void warnOfDesign(ProcessEvidence& evidence, const WearFits& wear) {
    constexpr std::size_t kFewDrills = 4;
    const std::vector<LoggedDrill>& drills = wear.log().drills;
    if (wear.folds().empty()) {
        evidence.warnings.emplace_back(
            "No drill could be left out to check the fit, so the margins rest on assumed scatter. Log two more drills "
            "at least.");
    } else if (drills.size() < kFewDrills) {
        evidence.warnings.push_back(fmt::format("With only {}, the errors and the margins are themselves uncertain.",
                                                counted(drills.size(), "drill")));
    }
    const double correlation = speedFeedCorrelation(wear.frame()->tried());
    if (std::abs(correlation) > 0.8) {
        evidence.notes.push_back(fmt::format(
            "Speed and feed change together in this log, so their separate effects are poorly known, and plans "
            "keep to the tried combinations. A drill at {} speed and high feed would tell most.",
            correlation > 0 ? "low" : "high"));
    }
    for (const LoggedDrill& drill : drills) {
        const WearReading& first = drill.readings.front();
        if (first.hole > 0 || !(first.wear_mm[0] > 0.2 * wear.frame()->greatestWearMm(0))) continue;
        evidence.warnings.push_back(fmt::format(
            "Drill {} shows wear before its first hole (row {}). Every drill of a log is taken to start new.",
            printable(drill.name), first.row + 1));
        break;
    }
}

}  // namespace

LearnedLog learnLog(const ProcessSpec& spec, const ProcessNeeds& needs, const Progress& progress) {
    WearLogContext context{needs.diameter_mm, needs.usual_depth_mm};
    // Ra comes first because its ranking names the wear type to carry where no limit does.
    std::vector<std::size_t> outputs{kRaOutput, kThrustOutput, kTorqueOutput};
    for (const Response& response : responsesOf(spec.outputs)) {
        if (!isFurther(response.slot) || !spec.learns(response.slot)) continue;
        context.further.push_back(response);
        outputs.push_back(response.slot);
    }
    WearLog log = readWearLog(*spec.wear_log, spec.answers, context);
    const std::vector<std::string> names = log.wear_names;
    LearnedLog learned;
    learned.tracked = neededWearTypes(spec, needs, names);
    std::vector<OutputRequest> requests;
    for (const std::size_t output : outputs) {
        if (!spec.learns(output)) continue;
        if (log.responses.contains(output)) {
            requests.push_back(requestFor(spec, output, names));
        } else if (needs.limits(spec.outputs[output].name)) {
            rejectMissingOutput(spec, output);
        }
    }
    const Deviations deviations(needs.confidence, spec.scatter_share, log.drills.size());
    learned.wear =
        std::make_shared<WearFits>(std::move(log), shapesOf(spec, names), deviations, progress.part(0, 0.15));
    const double share = 0.85 / static_cast<double>(std::max<std::size_t>(requests.size(), 1));
    const std::vector<std::size_t> needed = learned.tracked;
    for (std::size_t i = 0; i < requests.size(); ++i) {
        OutputRequest& request = requests[i];
        request.carried = needed.empty() ? learned.tracked : needed;
        const double from = 0.15 + share * static_cast<double>(i);
        const bool limited = needs.limits(spec.outputs[request.output].name);
        try {
            learned.outputs[request.output].emplace(*learned.wear, request, progress.part(from, from + share));
        } catch (const InputError&) {
            // A column that nothing was asked of must not stop a plan. The evidence says that it is not predicted.
            if (limited || !isFurther(request.output) || !request.kind.empty()) throw;
        }
        if (!limited) continue;
        for (const std::size_t type : learned.outputs[request.output]->recipe().wear_types) {
            if (std::ranges::count(learned.tracked, type) == 0) learned.tracked.push_back(type);
        }
    }
    if (learned.tracked.empty()) learned.tracked.push_back(0);
    return learned;
}

LearnedLog withFullReports(LearnedLog learned, const Progress& progress) {
    const double share = 1 / static_cast<double>(learned.outputs.size());
    double from = 0;
    for (auto& fit : learned.outputs) {
        if (fit) fit->completeReport(progress.part(from, from + share));
        from += share;
    }
    return learned;
}

CoveredRegion LearnedLog::covered() const {
    std::vector<double> greatest_mm;
    for (const std::size_t type : tracked) greatest_mm.push_back(wear->coveredWearMm(type));
    return {wear->frame()->tried(), greatest_mm};
}

OutputEvidence LearnedLog::wearEvidence(std::size_t type) const {
    const std::vector<double> measured = wear->measured(type), held_out = wear->heldOut(type);
    return {wear->log().wear_names[type], "mm",         "Wear curve fitted to the log",
            rmseOf(held_out, measured),   std::nullopt, rmseOf(heldOutMeans(wear->folds(), measured), measured)};
}

ProcessEvidence LearnedLog::evidence(const ProcessSpec& spec, const ProcessNeeds& needs) const {
    const WearLog& log = wear->log();
    ProcessEvidence evidence{"wear log " + log.name,
                             log.credit,
                             log.simulated,
                             log.readingCount(),
                             log.drills.size(),
                             needs.confidence,
                             {},
                             log.notes,
                             {}};
    warnOfDesign(evidence, *wear);
    if (spec.scatter_share < 1) {
        evidence.notes.push_back(message(
            "Margins take {}% of the scatter of single readings to be the holes' own, and the rest to be "
            "the gauge's. If one reading accepts or rejects a hole, set {}.",
            formatNumber(100 * spec.scatter_share),
            Wording{"\"scatter_share\" to 1", "that share to 100% on the Wear page, under “Set the models by hand”"}));
    }
    const auto add = [&](const OutputEvidence& output, bool relied_on, const std::vector<std::size_t>& outliers) {
        evidence.outputs.push_back(output);
        if (!relied_on) return;
        warnOfOutliers(evidence, output.name, outliers);
        if (output.held_out_rmse && output.baseline_rmse && *output.held_out_rmse > 0.9 * *output.baseline_rmse) {
            evidence.warnings.push_back(
                fmt::format("For a drill left out, {} is predicted little better than by its average, so its margin is "
                            "wide. More drills would narrow it.",
                            printable(output.name)));
        }
    };
    for (const std::size_t type : tracked) add(wearEvidence(type), true, wear->curve(type).outliers());
    for (const std::optional<OutputFit>& fit : outputs) {
        if (fit) add(fit->report().evidence, needs.limits(fit->response().name), fit->outliers());
    }
    return evidence;
}

}  // namespace swarf::drilling
