#include "core/base/files.h"
#include "core/job/job.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {

TEST(JobInputs, AreEveryFileThatTheJobNames) {
    const TempDir folder;
    const auto holes = folder.write("holes.csv", "X (mm),Y (mm)\n0,0\n20,0\n"),
               log = folder.write("log.csv", readFile("sample:/steel-wear-log-simulated.csv")),
               machine = folder.write("mill.json", readFile(sourcePath("tests/data/formats/machine-1.json")));
    const auto job = folder.write("job.json", R"({
        "holes": [{"file": "holes.csv", "depth_mm": 9}], "drill": {"diameter_mm": 8, "change_s": 120},
        "rpm": [600, 2400], "feed_mm_min": [40, 500], "limits": {"wear_mm": {"VB": 0.3}},
        "machine": "mill.json", "process": {"wear_log": {"file": "log.csv"}}})");
    EXPECT_THAT(readJob(job).input_files, testing::UnorderedElementsAre(holes, log, machine));
    EXPECT_THAT(readJobWithoutHoles(job).input_files, testing::UnorderedElementsAre(holes, log, machine));
}

}  // namespace swarf::test
