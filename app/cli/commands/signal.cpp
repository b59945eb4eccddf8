#include <nlohmann/json.hpp>

#include <algorithm>

#include "app/cli/command.h"
#include "app/cli/output.h"
#include "app/cli/recording_options.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/data/header.h"
#include "core/data/table_writer.h"
#include "core/signal/cut_table.h"
#include "core/signal/spectrum.h"

namespace swarf::cli {
namespace {

/// Each of these flags is about the cuts, so it asks for them as --holes does.
bool wantsCuts(const Arguments& arguments) {
    constexpr std::string_view kFlags[] = {"--holes", "--out", "--cut", "--set", "--min-gap"};
    return std::ranges::any_of(kFlags, [&](std::string_view flag) { return arguments.has(flag); });
}

Json recordedCutJson(const Recording& recording, const RecordedCut& cut) {
    Json channels = Json::array();
    for (std::size_t i = 0; i < cut.channels.size(); ++i) {
        channels.push_back({{"name", recording.channels[i].name},
                            {"unit", recording.channels[i].unit},
                            {"mean", cut.channels[i].mean},
                            {"deviation", cut.channels[i].deviation},
                            {"peak", cut.channels[i].peak}});
    }
    return {{"start_s", cut.marks.start_s},
            {"end_s", cut.marks.end_s},
            {"steady_start_s", cut.marks.steady_start_s},
            {"steady_end_s", cut.marks.steady_end_s},
            {"thrust_n", numberOrNull(cut.thrust_n)},
            {"peak_thrust_n", numberOrNull(cut.peak_thrust_n)},
            {"torque_nm", numberOrNull(cut.torque_nm)},
            {"peak_torque_nm", numberOrNull(cut.peak_torque_nm)},
            {"complete", cut.complete},
            {"channels", channels}};
}

Json signalJson(const SignalAnalysis& analysis, const Arguments& arguments) {
    const Recording& recording = analysis.clean;
    Json json = {{"rate_hz", recording.rate_hz},     {"samples", recording.sampleCount()},
                 {"start_s", recording.start_s},     {"source", recording.format},
                 {"simulated", recording.simulated}, {"channels", Json::array()},
                 {"glitches", Json::array()},        {"notes", analysis.notes}};
    for (std::size_t i = 0; i < recording.channels.size(); ++i) {
        const SignalChannel& channel = recording.channels[i];
        json["channels"].push_back({{"name", channel.name}, {"unit", channel.unit}, {"mean", analysis.raw_means[i]}});
        if (!arguments.has("--spectrum")) continue;
        Json& peaks = json["channels"].back()["peaks"] = Json::array();
        for (const SpectralPeak& peak : strongestPeaks(amplitudeSpectrum(channel.values, recording.rate_hz), 5)) {
            peaks.push_back({{"frequency_hz", peak.frequency_hz}, {"amplitude", peak.amplitude}});
        }
    }
    for (const SampleSpan& glitch : analysis.glitches) {
        json["glitches"].push_back(
            {{"start_s", recording.timeAt(glitch.first)}, {"end_s", recording.timeAt(glitch.end)}});
    }
    if (wantsCuts(arguments)) {
        for (const RecordedCut& cut : analysis.cuts) json["holes"].push_back(recordedCutJson(recording, cut));
    }
    return json;
}

void printSignalChannels(const SignalAnalysis& analysis, bool with_spectrum) {
    const Recording& recording = analysis.clean;
    printLine(fmt::format("{}{}: {} samples at {} Hz, from {} to {} s", recording.name,
                          recording.simulated ? " (simulated)" : "", recording.sampleCount(),
                          formatNumber(recording.rate_hz, 6), formatNumber(recording.start_s, 6),
                          formatNumber(recording.endS(), 6)));
    std::vector<std::string> header{"Channel", "Unit", "Mean as recorded"};
    if (with_spectrum) header.emplace_back("Strongest frequencies (amplitude)");
    std::vector<std::vector<std::string>> rows;
    for (const SignalChannel& channel : recording.channels) {
        rows.push_back({channel.name, channel.unit, formatNumber(analysis.raw_means[rows.size()], 5)});
        if (!with_spectrum) continue;
        std::vector<std::string> peaks;
        for (const SpectralPeak& peak : strongestPeaks(amplitudeSpectrum(channel.values, recording.rate_hz), 3)) {
            peaks.push_back(fmt::format("{} Hz ({})", formatNumber(peak.frequency_hz),
                                        formatQuantity(peak.amplitude, channel.unit, 3)));
        }
        rows.back().push_back(join(peaks));
    }
    printTable(header, rows);
}

/// Adds the user's settings, and saves the table if asked.
void finishCutTable(Table& table, const Arguments& arguments) {
    for (const auto& setting : arguments.pairs("--set")) {
        const auto [name, unit] = splitHeader(setting.first);
        addSetting(table,
                   {name, unit, Role::Input, asUsage("--set", [&] { return parseSettingValues(setting.second); })});
    }
    if (arguments.has("--out")) writeTrials(arguments.path("--out"), table);
}

void runSignalFolder(const Arguments& arguments) {
    arguments.noteUnused({{"--spectrum"}}, "on a folder");
    const std::vector<std::filesystem::path> files = recordingsIn(arguments.path("FILE"));
    for (const std::filesystem::path& file : files) {
        if (looksLikeRecording(file)) refuseToOverwrite(file, arguments.path("--out"));
    }
    Table table = cutTable(files, readRecordingOptions(arguments), readSignalSettings(arguments), arguments.progress());
    finishCutTable(table, arguments);
    warn(table.notes);
    if (table.simulated) warn("some of these recordings are simulated");
    if (!arguments.json()) return printFigures(table, 5);
    Json json = {
        {"columns", Json::array()}, {"rows", Json::array()}, {"simulated", table.simulated}, {"notes", table.notes}};
    for (const Column& column : table.columns) {
        json["columns"].push_back({{"name", column.name}, {"unit", column.unit}});
        for (std::size_t row = 0; row < table.rowCount(); ++row) {
            json["rows"][row].push_back(column.hasText(row)     ? Json(column.texts[row])
                                        : column.isMissing(row) ? Json()
                                                                : Json(column.numbers[row]));
        }
    }
    printJson(json);
}

void runSignal(const Arguments& arguments) {
    const std::filesystem::path path = arguments.path("FILE");
    if (std::error_code unreadable; std::filesystem::is_directory(path, unreadable)) return runSignalFolder(arguments);
    arguments.protectInputs({"FILE"}, {"--out"});
    const SignalSettings settings = readSignalSettings(arguments);
    const SignalAnalysis analysis =
        analyseRecording(readRecording(path, readRecordingOptions(arguments), arguments.progress().part(0, 0.8)),
                         settings, arguments.progress().part(0.8, 1));
    Table table{.notes = analysis.notes};
    if (wantsCuts(arguments)) {
        requireCuts(analysis);
        table = cutTable(analysis);
        finishCutTable(table, arguments);
    }
    warn(table.notes);
    if (arguments.json()) return printJson(signalJson(analysis, arguments));
    printSignalChannels(analysis, arguments.has("--spectrum"));
    if (table.rowCount() == 0) {
        if (!analysis.cuts.empty())
            printLine(fmt::format("Found {}: add --holes for the figures.", counted(analysis.cuts.size(), "cut")));
        return;
    }
    printLine();
    printFigures(table, 5);
}

}  // namespace

Command signalCommand() {
    const std::vector<Option> own{
        {"FILE", "A DynoWare export, a LabVIEW .lvm file, a plain table, or a folder of them", Takes::Required},
        {"--holes", "Find and measure each hole or cut", Takes::Nothing},
        {"--spectrum", "List the strongest frequencies of each channel", Takes::Nothing},
        {"--out", "Save a row for each cut as a trial table (.csv or .xlsx)"},
        {"--set", "Add an input column, with one value or one for each cut: \"Speed (rpm)=1500,2000\"",
         Takes::Repeated}};
    return {"signal",
            "Measure the holes or cuts in dynamometer recordings",
            own + recordingOptions(),
            runSignal,
            {"signal sample:/nine-holes-simulated.csv --holes --out trials.csv"}};
}

}  // namespace swarf::cli
