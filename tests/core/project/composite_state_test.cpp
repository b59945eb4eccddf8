#include "core/project/composite_state.h"

#include <nlohmann/json.hpp>

#include "core/job/job_edits.h"
#include "core/job/plan.h"
#include "core/mechanics/milling/milling_sources.h"
#include "core/project/project_file.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {

class CompositeEntries : public testing::Test {
protected:
    /// The release's project, as if its drilling model had been calibrated on this table.
    Project releasedWith(EntryId table, const Json& stamp) {
        released["settings"]["drilling"].update({{"table", table}, {"table_stamp", stamp}});
        const Json saved_again = toJson(projectFromJson({released, "old.swarf"}));
        return projectFromJson({saved_again, "new.swarf"});
    }
    static std::string whyStale(const Project& project) {
        return project.whyOutOfDate(project.drillingModel()->id).value_or("");
    }

    static constexpr std::uint64_t kStampOfTable2 = 0xb92fe48af332fd85;
    Json released = readJsonFile(sourcePath("tests/data/formats/f8c79df/project.swarf"));
};

TEST_F(CompositeEntries, ComeWholeFromThePageSettingsOfFormat1AndFromFormat2) {
    released["settings"]["drilling"]["rpm"] = 3100;
    EXPECT_EQ(drillingStateOf(releasedWith(0, 0U)).setting.rpm, 3100);
    for (const Project& project :
         {releasedWith(0, 0U), readProject(sourcePath("tests/data/formats/project-2.swarf"))}) {
        EXPECT_EQ(drillingStateOf(project).model.thrust.value().scale.cutting, 0.41856275841988694);
        EXPECT_EQ(millingStateOf(project).model.series[0][0], 249.79009352190192);
        EXPECT_EQ(millingStateOf(project).setting.rpm, 3500);
        EXPECT_TRUE(isSimulated(*project.millingModel()->value));
        EXPECT_EQ(whyStale(project), "");
    }
}

TEST_F(CompositeEntries, KeepTheTableThatFormat1Named) {
    EXPECT_EQ(whyStale(releasedWith(2, kStampOfTable2)), "");
    EXPECT_THAT(whyStale(releasedWith(2, kStampOfTable2 + 1)), mentions("steel-wear-log", "has changed"));
    EXPECT_THAT(whyStale(releasedWith(99, kStampOfTable2)), mentions("removed"));
    EXPECT_THAT(errorOf([&] { releasedWith(2, "x"); }), mentions("old.swarf", "settings.drilling.table_stamp"));
}

TEST_F(CompositeEntries, AJobFollowsItsModelAndItsPlanGoesOutOfDateWithTheTrials) {
    Project project = releasedWith(2, kStampOfTable2);
    DrillingState state = drillingStateOf(project);
    Job job = blankJob();
    useCompositeDrill(job, state.model, state.setting);
    job.drill.diameter_mm = 6.35;
    const EntryId job_id = project.addJob(job, {{"composite", project.source(project.drillingModel()->id)}});
    const EntryId plan = project.addPlan("Plan", {}, project.source(job_id));
    state.setting.rpm = 5000;
    storeState(project, state);
    EXPECT_FALSE(project.whyOutOfDate(plan));

    Project without_trials = project;
    without_trials.remove(2);
    EXPECT_THAT(without_trials.whyOutOfDate(plan).value_or(""), mentions("table", "removed"));

    state.model.exit_plies.uncut_mm = 0.4;
    state.model.drill.diameter_mm = 7;
    storeState(project, state);
    job = *project.jobs().back().value;
    EXPECT_EQ(job.limits.delamination.value().uncut_mm, 0.4);
    EXPECT_EQ(job.drill.diameter_mm, 6.35) << "the user's own";
    EXPECT_FALSE(project.whyOutOfDate(job_id));
    EXPECT_TRUE(project.whyOutOfDate(plan));

    job.process.composite.reset();
    project.setJob(job_id, job);
    project.remove(project.drillingModel()->id);
    EXPECT_FALSE(project.whyOutOfDate(job_id));
}

TEST_F(CompositeEntries, AListOfRecordedCutsReadsBackFromASavedProject) {
    const std::vector<MillingSource> sources{
        {"/cuts/a_fz0.2.csv", {3000, 0.07, 1.5, 2, MillingDirection::Down, {0, 90}}, 12.5},
        {"/cuts/b.csv", {.plies_deg = {}}},
        {"/cuts/c.csv", {.plies_deg = {45}}}};
    Project project;
    project.addTable(millingSourcesTable(sources));
    const Json saved = toJson(project);
    const TableEntry opened = projectFromJson({saved, "shop.swarf"}).tables()[0];
    EXPECT_EQ(opened.stamp, project.tables()[0].stamp);
    EXPECT_EQ(millingSourcesIn(*opened.value, {}, {}), sources);
}

}  // namespace swarf::test
