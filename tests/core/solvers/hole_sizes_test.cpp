#include "core/job/hole_sizes.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "core/base/samples.h"
#include "core/solvers/edited_plan.h"
#include "core/solvers/scheduler.h"
#include "tests/core/solvers/replay.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

/// The sample's Ø8 drill, with a Ø8.01 hole and a Ø5 one.
Job listedSizes(const std::string& keys = "") {
    return sampleJob("flange-60", R"({"holes": [{"count": 1, "depth_mm": 5}, {"depth_mm": 5, )" + keys + R"("list": [
        {"x_mm": 0, "y_mm": 0, "diameter_mm": 8.01}, {"x_mm": 20, "y_mm": 0, "diameter_mm": 5}]}]})");
}

Job sizedByFile(const std::string& file, const std::string& text, const Json& keys = Json::object()) {
    const TempDir folder;
    folder.write(file, text);
    Json json = readJsonFile(samplePath("flange-60.json"));
    json["holes"] = {{{"file", file}, {"depth_mm", 12}}};
    json["holes"][0].update(keys);
    return readJob(folder.write("job.json", json.dump()));
}

Job savedAndOpened(const Job& job) {
    const Json saved = toJson(job);
    return jobFromJson({saved, "saved"});
}

TEST(HoleSizes, AListedHoleOfAnotherSizeIsRefused) {
    EXPECT_THAT(errorOf([] { checkJob(listedSizes()); }),
                mentions("flange-60", "holes[2]", "hole 2", "Ø5 mm", "Ø8 mm", "Change the drill's diameter"));
    EXPECT_THAT(errorOf([] { checkJob(listedSizes(R"("source": "a.dxf", "picked": false, )")); }),
                mentions("a.dxf", R"("diameter_mm": 5)"));
    EXPECT_THAT(schedule(listedSizes(R"("source": "a.dxf", )"), {"exact"}).notes,
                testing::Contains(mentions("a.dxf", "Ø5 mm × 1", "Ø8 mm")));
}

TEST(HoleSizes, AFileOfAnotherSizeMustBePickedBySizeOrTool) {
    const std::string board = "M48\nMETRIC\nT1C5.0\nT2C3.0\n%\nT1\nX10.0Y10.0\nX30.0Y10.0\n";
    EXPECT_THAT(errorOf([&] { sizedByFile("a.drl", board + "M30\n"); }), mentions("a.drl", "Ø5 mm", "2 holes"));
    for (const Json& pick : {Json{{"diameter_mm", 5}}, Json{{"tool", 1}}}) {
        const Job job = savedAndOpened(sizedByFile("a.drl", board + "T2\nX50.0Y10.0\nM30\n", pick));
        EXPECT_FALSE(holeSizeFault(job));
        EXPECT_THAT(holeSizeNotes(job), testing::ElementsAre(mentions("Ø5 mm × 2")));
    }
}

TEST(HoleSizes, HolesThatOnlyMatchedTheDrillDoNotFollowItToAnotherSize) {
    Job job = savedAndOpened(sizedByFile("a.csv", "X (mm),Y (mm),Diameter (mm)\n0,0,8\n20,0,5\n"));
    EXPECT_FALSE(holeSizeFault(job));
    job.drill.diameter_mm = 10;
    EXPECT_THAT(holeSizeFault(job).value().cause, mentions("Ø8 mm", "Ø10 mm"));
}

TEST(HoleSizes, APlanThatWasSavedWithThemStillOpens) {
    Plan plan = schedule(listedSizes(R"("source": "a.dxf", )"), {"exact"});
    plan.job.holes[1].source.clear();
    const Json saved = toJson(plan);
    EXPECT_EQ(planFromJson({saved, "plan"}).holes.size(), 3);
}

}  // namespace
}  // namespace swarf::test
