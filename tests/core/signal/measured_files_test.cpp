#include <gmock/gmock.h>

#include <array>

#include "core/data/import.h"
#include "core/signal/cuts.h"
#include "core/signal/reader.h"
#include "core/signal/spectrum.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

TEST(MeasuredRecordings, NineHolesMatchTheirAuthors) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const SignalAnalysis analysis = analyseRecording(readRecording(outsidePath("signals/nine-holes.csv")));
    const Table reported = readTable(outsidePath("signals/nine-holes-reported.csv"));
    ASSERT_EQ(analysis.cuts.size(), 9U);
    EXPECT_EQ(analysis.glitches.size(), 2U);
    for (std::size_t k = 0; k < 9; ++k) {
        EXPECT_NEAR(analysis.cuts[k].thrust_n.value_or(0) / reported.column("Mean Force").numbers[k], 1, 0.03);
        EXPECT_NEAR(analysis.cuts[k].peak_thrust_n.value_or(0) / reported.column("Maximum Force").numbers[k], 1, 0.03);
        EXPECT_LT(analysis.cuts[k].peak_torque_nm.value_or(99), 11);
    }
}

TEST(MeasuredRecordings, DynoWareSlotsAreOneSteadyCut) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const std::vector<std::pair<std::string, std::array<double, 3>>> slots = {
        {"f300", {63.02, -39.80, 55.72}}, {"f900", {137.67, -71.60, 82.57}}, {"f1500", {210.74, -78.49, 83.50}}};
    for (const auto& [feed, means] : slots) {
        const SignalAnalysis analysis =
            analyseRecording(readRecording(outsidePath("signals/dynoware-slot-" + feed + ".csv")));
        EXPECT_EQ(analysis.clean.sampleCount(), 10001U);
        EXPECT_EQ(analysis.clean.rate_hz, 10000);
        EXPECT_THAT(analysis.raw_means, testing::Pointwise(testing::DoubleNear(0.006), means));
        ASSERT_EQ(analysis.cuts.size(), 1U);
        EXPECT_NEAR(analysis.cuts[0].channels[0].mean, means[0], 0.006);
        EXPECT_NEAR(strongestPeaks(amplitudeSpectrum(analysis.clean.channels[1].values, 10000), 1).at(0).frequency_hz,
                    200, 0.5);
    }
}

TEST(MeasuredRecordings, LabViewTurningIsOneCut) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const Recording recording = readRecording(outsidePath("signals/labview-turning.lvm"));
    EXPECT_EQ(recording.sampleCount(), 55000U);
    EXPECT_EQ(recording.rate_hz, 10000);
    const SignalAnalysis marked =
        analyseRecording(recording, {.remove_drift = false, .marks = {{{1, 1.423, 4.8069, 5.23}}}});
    const SignalAnalysis found = analyseRecording(recording);
    ASSERT_EQ(found.cuts.size(), 1U);
    const std::array means{250.863, 287.815, 725.633};
    for (std::size_t i = 0; i < means.size(); ++i) {
        EXPECT_NEAR(marked.cuts[0].channels[i].mean, means[i], 0.001);
        EXPECT_NEAR(found.cuts[0].channels[i].mean / means[i], 1, 0.03);  // zeroing moves each by about 2%
    }
}

TEST(MeasuredRecordings, DrillingUnitGivesCurrentsBelowItsSettings) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    const auto path = outsidePath("signals/setitec-one-hole.xls");
    EXPECT_TRUE(looksLikeRecording(path));
    const Recording recording = readRecording(path);
    EXPECT_EQ(recording.sampleCount(), 578U);
    EXPECT_EQ(recording.rate_hz, 100);
    EXPECT_EQ(recording.findChannel(ChannelRole::Thrust), recording.channelIndex("I Thrust"));
    EXPECT_EQ(recording.findChannel(ChannelRole::Torque), recording.channelIndex("I Torque"));
    EXPECT_EQ(recording.channels[recording.channelIndex("I Thrust")].unit, "A");
    EXPECT_EQ(recording.channels[recording.channelIndex("I Torque")].unit, "A");
    EXPECT_EQ(recording.channels[recording.channelIndex("Torque Power")].unit, "W");
    for (const SignalChannel& channel : recording.channels) EXPECT_EQ(channel.si_factor, std::nullopt) << channel.name;
}

}  // namespace
}  // namespace swarf::test
