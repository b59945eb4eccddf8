#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/base/random.h"
#include "core/signal/reader.h"
#include "tests/support/errors.h"

namespace swarf::test {

TEST(RecordingTimes, AStepThatChangesALittleShiftsNothing) {
    std::string file = "Time (s),Fz (N)\n";
    for (int i = 0; i < 4000; ++i) {
        const double time_s = i < 2000 ? i * 0.001 : 2 + (i - 2000) * 0.00108;
        file += fmt::format("{:.5f},{:.3f}\n", time_s, 100 * time_s);
    }
    const Recording recording = parseRecording(file, "slowing.csv");
    EXPECT_THAT(recording.notes, testing::ElementsAre(mentions("time step changes", "77 steps")));
    for (const std::size_t sample : {0U, 1000U, 2000U, 3999U})
        EXPECT_NEAR(recording.channels[0].values.at(sample), 100 * recording.timeAt(sample), 0.01);
}

TEST(RecordingTimes, JitterThatAddsUpToNothingIsLeftAlone) {
    Random random(1);
    std::string file = "Time (s),Fz (N)\n";
    for (int i = 0; i < 4000; ++i)
        file += fmt::format("{:.6f},{}\n", 1 + (i + random.uniform(-0.04, 0.04)) * 0.001, i % 2);
    const Recording recording = parseRecording(file, "jitter.csv");
    EXPECT_THAT(recording.notes, testing::IsEmpty());
    EXPECT_EQ(recording.channels[0].values[2001], 1);
}

}  // namespace swarf::test
