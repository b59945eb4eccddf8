#include "core/signal/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/base/samples.h"
#include "core/data/import.h"
#include "core/data/table_writer.h"
#include "core/signal/cuts.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

/// Rows at 1 kHz by `pattern`, which takes the time, a force of 1.5 times the row's number, and a torque of −0.25.
std::string sampleRows(std::string_view pattern, int first = 0, int end = 20) {
    std::string rows;
    for (int i = first; i < end; ++i) rows += fmt::format(fmt::runtime(pattern), i / 1000.0, 1.5 * i, -0.25);
    return rows;
}

std::string withCommas(std::string text) {
    std::ranges::replace(text, '.', ',');
    return text;
}

std::string asUtf16(std::string_view ascii) {
    std::string bytes = "\xFF\xFE";
    for (const char letter : ascii) bytes += {letter, '\0'};
    return bytes;
}

const std::string kLvmStart = "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n***End_of_Header***\t\n\n";
const std::string kLvmSegment =
    "Channels\t2\t\t\nSamples\t7\t7\t\nY_Unit_Label\tN\tNm\t\nX0\t0.0E+0\t0.0E+0\t\nDelta_X\t0.001\t0.001\t\n"
    "***End_of_Header***\t\t\t\nX_Value\tFz\tMz\tComment\n";
const std::string kPlainHeader = "Time (s),Fz (N),Mz (Nm)\n";

TEST(RecordingReader, ReadsEveryFormOfTheSameSamples) {
    const std::string dynoware =
        "DynoWare,Version 3.2\nDate:,Monday, May 6, 2024\nSampling rate [Hz]:,1000\n"
        "Samples per channel:,9999\nTime,Fz,Mz\ns,N,Nm\n";
    const std::vector<std::string> files = {
        kPlainHeader + sampleRows("{},{},{}\n"),
        "\xEF\xBB\xBF" + kPlainHeader + sampleRows("{},{},{},\r\n") + "\r\n,,\r\n",
        "Time (s),Fz (N),Mz (Nm)\r" + sampleRows("{}, {:+}, {:e}\r"),
        asUtf16(kPlainHeader + sampleRows("{},{},{}\r\n")),
        "Pr\xFC"
        "fstand 2\n\nZeit [s];Vorschubkraft [N];Drehmoment [N\xB7m]\n" +
            withCommas(sampleRows("{};{};{}\n")),
        "\"t\",\"Thrust (N)\",\"Torque (Nm)\"\n" +
            [] {
                std::string rows = withCommas(sampleRows("\"{}\"|\"{}\"|\"{}\"\n"));
                std::ranges::replace(rows, '|', ',');
                return rows;
            }(),
        "# Time (s)  Axial (N)  Moment (Nm)\n" + sampleRows("  {:.4f}   {:8.2f}  {}\n") + "End of data\n",
        "Sampling rate: 1 kHz\nThrust (N)\tTorque (Nm)\n" + sampleRows("{1}\t{2}\n"),
        "Clock time,Fz (N),Mz (Nm)\n" + sampleRows("2024-05-06 00:00:0{:.3f},{},{}\n"),
        kPlainHeader + "#REF!,3,4\n" + sampleRows("{},{},{}\n"),
        dynoware + sampleRows("{},{},{}\n"),
        "DynoWare\tVersion 2\nSampling rate [Hz]:\t1000\nTime\tFz\tMz\ns\tN\tNm\n" +
            withCommas(sampleRows("{}\t{}\t{}\n")),
        kLvmStart + withCommas(kLvmSegment + sampleRows("{:.6f}\t{:.6f}\t{:.6f}\n")),
        kLvmStart + kLvmSegment + sampleRows("\t{1}\t{2}\n"),
        kLvmStart + kLvmSegment + sampleRows("{}\t{}\t{}\tgo\n", 0, 10) + "\n" + kLvmSegment +
            sampleRows("{}\t{}\t{}\n", 10),
        kLvmStart + "Y_Unit_Label\tN\t\tNm\n***End_of_Header***\nX_Value\tFz\tX_Value\tMz\tComment\n" +
            sampleRows("{0}\t{1}\t{0}\t{2}\n"),
        toXlsx(std::vector{parseTable(kPlainHeader + sampleRows("{},{},{}\n"), "sheet")}),
    };
    for (const std::string& file : files) {
        SCOPED_TRACE(file.substr(0, 150));
        const Recording recording = parseRecording(file, "r");
        EXPECT_EQ(recording.rate_hz, 1000);
        ASSERT_EQ(recording.sampleCount(), 20U);
        ASSERT_EQ(recording.channels.size(), 2U);
        EXPECT_EQ(recording.channels[0].role, ChannelRole::Thrust);
        EXPECT_EQ(recording.channels[0].unit, "N");
        EXPECT_EQ(recording.channels[0].values[19], 28.5F);
        EXPECT_EQ(recording.channels[1].role, ChannelRole::Torque);
        EXPECT_EQ(recording.channels[1].unit, "N·m");
        EXPECT_EQ(recording.channels[1].values[0], -0.25F);
    }
}

TEST(RecordingReader, JoinsSegmentsThatRestartAndKeepsAPause) {
    const auto segment = [](int first) { return kLvmSegment + sampleRows("{}\t{}\t{}\n", first, first + 10); };
    const Recording restarted = parseRecording(kLvmStart + segment(0) + segment(0) + sampleRows("{}\t{}\t{}\n"), "r");
    EXPECT_EQ(restarted.sampleCount(), 40U);
    EXPECT_EQ(restarted.rate_hz, 1000);
    EXPECT_THAT(restarted.notes, testing::Contains(mentions("3 segments")));

    const Recording paused = parseRecording(kLvmStart + segment(0) + segment(18), "r");
    EXPECT_EQ(paused.dropouts, (std::vector<SampleSpan>{{10, 18}}));
    EXPECT_NEAR(paused.channels[0].values[paused.sampleAt(0.025)], 37.5, 1e-4);

    std::string other = segment(10);
    other.replace(other.find("Mz"), 2, "Fx");
    EXPECT_THAT(errorOf([&] { parseRecording(kLvmStart + segment(0) + other, "r"); }),
                mentions("line 29", "other channels"));
}

TEST(RecordingReader, NamesTheLineOfUnevenStepsAndCanResample) {
    const std::string file = kPlainHeader + sampleRows("{},{},{}\n", 0, 400) + sampleRows("{},{},{}\n", 401, 800);
    EXPECT_THAT(errorOf([&] { parseRecording(file, "gap.csv"); }),
                mentions("gap.csv", "line 402", "uneven", "0.399", "0.401", "--resample"));
    const Recording even = parseRecording(file, "gap.csv", {.resample = true});
    EXPECT_NEAR(even.channels[0].values[even.sampleAt(0.4)], 600, 1);
    EXPECT_EQ(parseRecording(file, "gap.csv", {.rate_hz = 500}).rate_hz, 500);
    EXPECT_THAT(errorOf([&] { parseRecording(file + "0.1,1,1\n", "back.csv", {.resample = true}); }),
                mentions("line 801", "runs back"));
}

TEST(RecordingReader, TakesRoundedTimesForEvenOnes) {
    for (const double rate_hz : {2560.0, 3000.0, 25600.0}) {
        std::string file = "Time (s),Fz (N)\n";
        for (int i = 0; i < 5000; ++i) file += fmt::format("{:.4f},1\n", i / rate_hz);
        EXPECT_NEAR(parseRecording(file, "r").rate_hz, rate_hz, rate_hz * 3e-4);
    }
}

TEST(RecordingReader, ConvertsUnitsAndNeverTakesVoltsForNewtons) {
    const Recording inch = parseRecording("Time (ms),Load (lbf),Spindle (Ncm)\n0,1,1\n2,1,1\n4,1,1\n6,1,1\n", "r");
    EXPECT_EQ(inch.rate_hz, 500);
    EXPECT_NEAR(inch.channels[0].si_factor.value_or(0), 4.44822, 1e-5);
    EXPECT_EQ(inch.channels[1].si_factor, 0.01);

    const std::string volts = "Time (s),Ch0 (V)\n" + sampleRows("{0},{2}\n");
    EXPECT_EQ(parseRecording(volts, "r").channels[0].si_factor, std::nullopt);
    const Recording scaled = parseRecording(volts, "r", {.scales = {{"ch0", 2, "kN"}}});
    EXPECT_EQ(scaled.channels[0].values[0], -0.5F);
    EXPECT_EQ(scaled.channels[0].si_factor, 1000);
}

TEST(RecordingReader, BridgesMissingReadingsAndDropsAnUnfinishedRow) {
    const Recording recording =
        parseRecording(kPlainHeader + "0,0,1\n0.1,NaN,1\n0.2,,1\n0.3,9.9e37,1\n0.4,8,1\n0.5,\"1,000.5\",1\n0.6,1", "r");
    EXPECT_THAT(recording.channels[0].values, testing::ElementsAre(0, 2, 4, 6, 8, 1000.5));
    EXPECT_EQ(recording.dropouts, (std::vector<SampleSpan>{{1, 4}}));
}

TEST(RecordingReader, ReadsNumbersAsATableDoes) {
    const Recording recording = parseRecording(
        "Time (s);Fz (N)\n0,0;2,5-\n0,1;１,５\n0,2;1\xA0"
        "200,5\n0,3;\u22123\n0,4;#DIV/0!\n0,5;+1\n",
        "r");
    EXPECT_THAT(recording.channels[0].values, testing::ElementsAre(-2.5, 1.5, 1200.5, -3, -1, 1));
}

TEST(RecordingReader, AFooterAfterAnUnfinishedRowStartsNoSegment) {
    const Recording recording = parseRecording(kPlainHeader + sampleRows("{},{},{}\n") + "0.02,1\nStopped\n", "r");
    EXPECT_EQ(recording.sampleCount(), 20U);
    EXPECT_THAT(recording.notes, testing::Not(testing::Contains(mentions("among the samples"))));
}

TEST(RecordingReader, SaysWhatIsWrong) {
    const std::string rows = sampleRows("{},{},{}\n");
    const auto error = [](const std::string& file) { return errorOf([&] { parseRecording(file, "bad.csv"); }); };
    EXPECT_THAT(error(""), mentions("bad.csv", "no rows of numbers"));
    EXPECT_THAT(error(kPlainHeader + "0,1,2\n"), mentions("only 1 row"));
    EXPECT_THAT(error(kPlainHeader + rows + "0.02,oops,1\n" + rows), mentions("line 22", "oops", "Fz"));
    EXPECT_THAT(error(kPlainHeader + rows + "0.02,1,5,1\n"), mentions("line 22", "4 cells"));
    EXPECT_THAT(error("Fz (N),Mz (Nm)\n" + sampleRows("{1},{2}\n")), mentions("no time column", "--rate"));
    EXPECT_THAT(error("Time,Fz\n0,5\n1,5\n2,5\n3,5\n"), mentions("no unit"));
    EXPECT_THAT(error(std::string("TDSm\0\0\0", 7)), mentions("TDMS"));
    EXPECT_THAT(errorOf([&] {
                    parseRecording(kPlainHeader + rows, "r", {.channels = {{ChannelRole::Thrust, "Fq"}}});
                }),
                mentions("Fq", "Fz", "Mz"));
    EXPECT_THAT(errorOf([] { readRecording("/no/such.csv"); }), mentions("such.csv", "cannot be read"));
}

TEST(RecordingReader, CountsLinesAcrossBlocks) {
    const TempDir folder;
    const std::string file = kPlainHeader + sampleRows("{},{},{}\n", 0, 90000);
    const Recording recording = readRecording(folder.write("long.csv", file));
    ASSERT_EQ(recording.sampleCount(), 90000U);
    EXPECT_TRUE(std::ranges::is_sorted(recording.channels[0].values, std::less_equal()));
    EXPECT_THAT(errorOf([&] { readRecording(folder.write("bad.csv", file + "90,x,1\n")); }), mentions("line 90002"));
}

TEST(RecordingReader, FindsTheSamplesAndTheirRateBelowBlocksOfSettings) {
    const TempDir folder;
    const std::string samples = "Fz (N),Mz (Nm)\n" + sampleRows("{1},{2}\n");
    for (const std::string settings : {
             "Version,Sample Rate (Hz),Gain 1\n4,2500,7\n\nStep,Depth,RPM\n1,5,900\n2,5,900\n3,5,900\n\n[Data]\n",
             "Step,Depth\n1,5\n2,5\n3,5\nUnit,Sampling frequency (kHz)\nLeft,2.5\n",
             "Gain,Sample rate\n-,kHz\n7,2.5\n",
             "Channels,2,Sample rate (Hz),2500\nGain\n1\n2\n3\n4\n",
         }) {
        SCOPED_TRACE(settings);
        const auto path = folder.write("r.csv", settings + samples);
        EXPECT_TRUE(looksLikeRecording(path));
        const Recording recording = readRecording(path);
        EXPECT_EQ(recording.rate_hz, 2500);
        ASSERT_EQ(recording.sampleCount(), 20U);
        EXPECT_EQ(recording.channels.at(0).name, "Fz");
        EXPECT_EQ(recording.channels.at(0).values[19], 28.5F);
    }
}

TEST(RecordingReader, MeasuresAHoleBelowBlocksOfSettings) {
    const auto path = sourcePath("tests/data/signals/sections.txt");
    EXPECT_TRUE(looksLikeRecording(path));
    for (const RecordingOptions& options : {RecordingOptions{}, RecordingOptions{.rate_hz = 100}}) {
        const SignalAnalysis analysis = analyseRecording(readRecording(path, options));
        EXPECT_EQ(analysis.clean.rate_hz, 100);
        EXPECT_THAT(analysis.notes, testing::Contains(mentions("above line 18", "settings")));
        ASSERT_EQ(analysis.cuts.size(), 1U);
        EXPECT_NEAR(analysis.cuts[0].thrust_n.value_or(0), 300, 3);
        EXPECT_NEAR(analysis.cuts[0].torque_nm.value_or(0), 2, 0.02);
    }
}

TEST(RecordingReader, KeepsTheSamplesAboveARemarkOrARepeatedHeader) {
    const auto count = [](const std::string& header, const std::string& text, std::string_view pattern) {
        return parseRecording(header + sampleRows(pattern, 0, 5) + text + sampleRows(pattern, 5), "r").sampleCount();
    };
    EXPECT_EQ(count(kPlainHeader, "\n" + kPlainHeader, "{},{},{}\n"), 20U);
    EXPECT_EQ(count(kPlainHeader, "paused, then resumed\n", "{},{},{}\n"), 20U);
    EXPECT_EQ(count("Time (s) Fz (N) Mz (Nm)\n", "\ncoolant turned on\n", "{} {} {}\n"), 20U);
    EXPECT_EQ(count("Sampling rate: 1 kHz\nFz (N)\n", "paused\n", "{1}\n"), 20U);
}

TEST(RecordingReader, FindsAHoleByItsCurrentsAndLeavesThemInAmperes) {
    const SignalAnalysis analysis =
        analyseRecording(readRecording(sourcePath("tests/data/signals/amps-and-watts.csv")));
    const std::vector<SignalChannel>& channels = analysis.clean.channels;
    ASSERT_EQ(channels.size(), 3U);
    EXPECT_EQ(channels[0].unit, "A");
    EXPECT_EQ(channels[1].unit, "A");
    EXPECT_EQ(channels[2].unit, "W");
    EXPECT_EQ(channels[2].role, ChannelRole::Other);
    ASSERT_EQ(analysis.cuts.size(), 1U);
    EXPECT_EQ(analysis.cuts[0].thrust_n, std::nullopt);
    EXPECT_EQ(analysis.cuts[0].torque_nm, std::nullopt);
    EXPECT_NEAR(analysis.cuts[0].channels[0].mean, 8, 0.08);
    EXPECT_NEAR(analysis.cuts[0].channels[1].mean, 0.6, 0.006);
}

TEST(RecordingReader, NeverTakesACurrentOrAPowerForALoad) {
    const std::string rows = sampleRows("{};{};{}\n");
    for (const std::string names : {"Thrust [A];Torque [W]", "Thrust, A;Torque / W", "Thrust (Arms);Torque (kW)",
                                    "Thrust;Torque\ns;A;W", "Thrust current;Torque power", "Torque (A);Stop code"}) {
        const Recording recording = parseRecording(fmt::format("Time (s);{}\n{}", names, rows), "r");
        ASSERT_EQ(recording.channels.size(), 2U) << names;
        for (const SignalChannel& channel : recording.channels) EXPECT_EQ(channel.si_factor, std::nullopt) << names;
    }
    const std::string both = "Time (s);Thrust (A);Load (N)\n" + rows;
    EXPECT_EQ(parseRecording(both, "r").findChannel(ChannelRole::Thrust), 1U);
    const Recording scaled = parseRecording(both, "r", {.scales = {{"Thrust", 500, "N"}}});
    EXPECT_EQ(scaled.findChannel(ChannelRole::Thrust), 0U);
    EXPECT_EQ(scaled.channels[0].si_factor, 1);
}

TEST(RecordingReader, TrialsThatMentionARateAreNoRecording) {
    const TempDir folder;
    for (const std::string header : {
             "Dynamometer,Sample Rate (Hz)\n9272,1000\n\nSpeed (rpm),Feed (mm/rev),Thrust (N)\n",
             "Sampling rate: 1 kHz\nSpeed,Feed,Thrust\n",
             "Sample rate (Hz),Ra1,Thrust (N)\n",
         }) {
        const std::string trials = "600,0.1,900\n800,0.2,1250\n600,0.2,1300\n800,0.1,870\n";
        EXPECT_FALSE(looksLikeRecording(folder.write("trials.csv", header + trials))) << header;
    }
}

TEST(RecordingReader, TellsARecordingFromATrialTable) {
    const TempDir folder;
    for (const Sample& sample : samples()) {
        EXPECT_EQ(looksLikeRecording(samplePath(sample.name)), samplePath(sample.name) == sampleRecordingPath())
            << sample.name;
    }
    EXPECT_TRUE(looksLikeRecording(folder.write("a.lvm", kLvmStart + kLvmSegment + sampleRows("{}\t{}\t{}\n"))));
    EXPECT_TRUE(looksLikeRecording(folder.write("b.txt", asUtf16(kPlainHeader + sampleRows("{},{},{}\n", 0, 300)))));
    EXPECT_FALSE(looksLikeRecording(folder / "missing.csv"));
}

}  // namespace
}  // namespace swarf::test
