#include <nlohmann/json.hpp>

#include "core/base/samples.h"
#include "core/job/job.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {

TEST(TwinHoles, AHoleThatAFileGivesTwiceIsDrilledOnce) {
    const TempDir folder;
    folder.write("part.csv", "X (mm),Y (mm)\n10,20\n50,20\n10,20\n");
    Json json = readJsonFile(samplePath("flange-60.json"));
    json["holes"] = Json::parse(R"([{"file": "part.csv", "depth_mm": 5}])");
    const Job job = jobFromJson({json, "job.json"}, folder.path());
    EXPECT_EQ(jobHoles(job).size(), 2);
    EXPECT_THAT(job.holes[0].notes.back(), mentions("drilled once", "2 of 3"));
}

}  // namespace swarf::test
