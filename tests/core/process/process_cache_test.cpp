#include "core/process/process_cache.h"

#include <nlohmann/json.hpp>

#include "core/process/wear_study.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {

class ProcessCacheTest : public testing::Test {
protected:
    ProcessCacheTest() { forgetProcesses(); }

    std::size_t learningsToBuild() const {
        const std::size_t before = learningCount();
        buildProcess(spec, needs);
        return learningCount() - before;
    }

    const Json json = {{"wear_log", "sample:/steel-wear-log-simulated.csv"}};
    ProcessSpec spec = processSpecFromJson({json, "job.json"}, {});
    ProcessNeeds needs{.diameter_mm = 8, .wear_limits_mm = {{"VB", 0.3}}};
};

TEST_F(ProcessCacheTest, LearnsAgainOnlyForWhatLearningDependsOn) {
    EXPECT_EQ(learningsToBuild(), 1);
    needs.wear_limits_mm[0].second = 0.2;
    needs.usual_depth_mm = 33;
    spec.place = "plan.json: job.process";
    EXPECT_EQ(learningsToBuild(), 0);
    needs.confidence = 0.9;
    EXPECT_EQ(learningsToBuild(), 1);
    spec.wear_log->excluded_rows = {5};
    EXPECT_EQ(learningsToBuild(), 1);
}

TEST_F(ProcessCacheTest, ACancelledLearningIsNotKept) {
    std::stop_source stop;
    const Progress stops_at_once{stop.get_token(), [&](double, std::string_view) { stop.request_stop(); }};
    EXPECT_THROW(buildProcess(spec, needs, stops_at_once), Cancelled);
    EXPECT_EQ(learningsToBuild(), 1);
}

TEST_F(ProcessCacheTest, AStudyAddsItsScoresWithoutChangingWhatAPlanIsGiven) {
    const Json alone = toJson(buildProcess(spec, needs).evidence);
    const std::size_t before = learningCount();
    const WearStudy study = studyWearLog(spec, needs);
    ASSERT_FALSE(study.outputs.empty());
    for (const LearnedOutput& output : study.outputs) EXPECT_TRUE(output.candidates.front().measured_wear_rmse);
    spec.place = "another file";
    EXPECT_EQ(toJson(buildProcess(spec, needs).evidence), alone);
    EXPECT_EQ(learningCount(), before);
}

}  // namespace swarf::test
