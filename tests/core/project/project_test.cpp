#include <nlohmann/json.hpp>

#include "core/base/files.h"
#include "core/base/random.h"
#include "core/base/samples.h"
#include "core/data/table_edit.h"
#include "core/models/trained_model.h"
#include "core/project/add_job.h"
#include "core/project/project_file.h"
#include "core/project/project_patch.h"
#include "core/solvers/scheduler.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/support/saved_files.h"

namespace swarf::test {

/// Steel turning trials with a power law, and a small formula job with its plan.
class ProjectTest : public testing::Test {
protected:
    ProjectTest() {
        table_id = project.addTable(trials, "/gone/steel.csv", {.decimal_mark = '.'});
        model_id = project.addModel("Force", trainModel(trials, request), project.source(table_id));
        job.holes = {{HoleCount{6}, 20}};
        job_id = project.addJob(job);
        plan_id = project.addPlan("Plan", schedule(job, {.solver = "exact"}), project.source(job_id));
    }

    Table withForce(double newtons) const {
        Table edited = trials;
        edited.columns.back().numbers[0] = newtons;
        return edited;
    }
    Project reopened() const {
        writeProject(folder / "shop.swarf", project);
        return readProject(folder / "shop.swarf");
    }

    const Table trials = readTable(samplePath("steel-turning.csv"));
    const FitRequest request{.target = "Cutting force", .inputs = {"Depth of cut", "Feed"}, .kind = "power"};
    Job job = readJob(samplePath("flange-60.json"));
    Project project;
    EntryId table_id, model_id, job_id, plan_id;
    TempDir folder;
};

TEST_F(ProjectTest, EditingATrialPutsItsModelOutOfDateUntilItIsTakenBack) {
    project.setTable(table_id, withForce(900));
    EXPECT_EQ(project.whyOutOfDate(model_id), "the table \"steel-turning.csv\" has changed");
    EXPECT_FALSE(project.whyOutOfDate(plan_id));
    EXPECT_TRUE(reopened().whyOutOfDate(model_id));
    project.setTable(table_id, withForce(878));
    EXPECT_FALSE(project.whyOutOfDate(model_id));
}

TEST_F(ProjectTest, APlanGoesOutOfDateThroughTheModelThatItsJobUses) {
    project.linkJob(job_id, "thrust", model_id);
    project.setTable(table_id, withForce(900));
    EXPECT_EQ(project.whyOutOfDate(plan_id), "the table \"steel-turning.csv\" has changed");
}

TEST_F(ProjectTest, AJobFollowsItsWearLog) {
    const EntryId learned = addJobWithItsLog(project, readJob(samplePath("flange-200-learned.json")));
    const EntryId plan = project.addPlan("Plan", *project.plans()[0].value, project.source(learned));
    Table log = *project.tables().back().value;
    log.columns.back().numbers[3] = 1.25;
    project.setTable(project.tables().back().id, log);
    EXPECT_EQ(project.jobs().back().value->process.wear_log->columns.back().numbers[3], 1.25);
    EXPECT_FALSE(project.whyOutOfDate(learned));
    EXPECT_TRUE(project.whyOutOfDate(plan));
    EXPECT_EQ(project.find(plan)->name, "Plan (2)");
}

TEST_F(ProjectTest, ALimitOutdatesThePlanButANameDoesNot) {
    job.name = "Another name";
    project.setJob(job_id, job);
    EXPECT_FALSE(project.whyOutOfDate(plan_id));
    job.limits.responses["Ra"].greatest = 2;
    project.setJob(job_id, job);
    EXPECT_EQ(project.whyOutOfDate(plan_id), "the job \"Another name\" has changed");
}

TEST_F(ProjectTest, EachFigureOfAListedHoleCounts) {
    const auto stamp_with = [this](const Hole& hole) {
        job.holes = {{std::vector{Hole{HolePosition{9, 9}}, hole}, 20}};
        project.setJob(job_id, job);
        return project.source(job_id).stamp;
    };
    const HolePosition at{1, 2};
    const std::uint64_t first = stamp_with({at});
    for (const Hole& other :
         {Hole{HolePosition{2, 1}}, Hole{}, Hole{at, 8.0}, Hole{at, {}, 5}, Hole{at, {}, 0, true}}) {
        EXPECT_NE(stamp_with(other), first);
    }
    EXPECT_EQ(stamp_with({at}), first);
}

TEST_F(ProjectTest, PatchesTakeRandomEditsBack) {
    addJobWithItsLog(project, readJob(samplePath("flange-200-learned.json")));
    Random random(1);
    std::vector<std::pair<ProjectPatch, Json>> steps;
    for (int step = 0; step < 40; ++step) {
        const Project before = project;
        const EntryId id = project.tables()[random.below(2)].id;
        Table table = *findEntry(project.tables(), id)->value;
        const std::size_t row = random.below(table.rowCount());
        const std::function<void()> edits[] = {
            [&] { typeCell(table, row, random.below(table.columns.size()), step % 2 == 0 ? "broke" : "7"); },
            [&] { insertRows(table, row, 2); },
            [&] { removeRows(table, {row}); },
            [&] { addColumn(table, fmt::format("Extra {}", step)); },
            [&] { std::swap(table.columns.front(), table.columns.back()); },
            [&] {
                job.holes = {{boltCircle({100, 2 + row}), 20}};
                project.setJob(job_id, job);
            }};
        edits[random.below(std::size(edits))]();
        project.setTable(id, table);
        steps.emplace_back(ProjectPatch(before, project), toJson(before));
    }
    for (; !steps.empty(); steps.pop_back()) {
        project = steps.back().first.appliedTo(project);
        ASSERT_EQ(toJson(project), steps.back().second) << steps.size();
    }
}

TEST_F(ProjectTest, APatchDoesNotKeepTheOldTable) {
    Project before = project;
    const std::weak_ptr<const Table> old_table = project.tables()[0].value;
    project.setTable(table_id, withForce(900));
    const ProjectPatch patch(std::move(before), project);
    EXPECT_TRUE(old_table.expired());
}

TEST_F(ProjectTest, WhatWasMadeFromARemovedEntryStaysOutOfDate) {
    project.remove(table_id);
    project = reopened();
    project.addTable(trials);
    EXPECT_THAT(project.whyOutOfDate(model_id).value_or(""), mentions("removed"));
}

TEST_F(ProjectTest, OpensElsewhereWithTheSamePredictionsAndPlans) {
    project.setSettings("page", {{"zoom", 2}});
    project.addJob(blankJob());
    const Project opened = reopened();
    EXPECT_EQ(toJson(opened), toJson(project));
    const std::vector<double> point{2.5, 0.33};
    EXPECT_EQ(opened.models()[0].value->predict(point).high, project.models()[0].value->predict(point).high);
    EXPECT_EQ(opened.tables()[0].import_options.decimal_mark, '.');
    EXPECT_EQ(schedule(*opened.jobs()[0].value, {.solver = "exact"}).times.totalS(),
              opened.plans()[0].value->times.totalS());
}

TEST_F(ProjectTest, ANewerOrDamagedFileIsRefusedByName) {
    const auto refusal = [this](const auto& damage) {
        Json json = toJson(project);
        damage(json);
        return errorOf([&] { projectFromJson({json, "shop.swarf"}); });
    };
    EXPECT_THAT(refusal([](Json& json) { json["format"] = 3; }), mentions("shop.swarf", "project format 3", "newer"));
    EXPECT_THAT(refusal([](Json& json) { json["plans"][0]["plan"]["format"] = 9; }), mentions("plans[1]", "format 9"));
    EXPECT_THAT(refusal([](Json& json) { json["jobs"][0]["id"] = 1; }), mentions("jobs[1].id", "twice"));
    EXPECT_THAT(errorOf([] { readProject(samplePath("flange-60.json")); }), mentions("not a Swarf project"));
    const std::string text = formatJson(toJson(project));
    const auto cut_short = folder.write("cut.swarf", text.substr(0, text.size() / 2));
    EXPECT_THAT(errorOf([&] { readProject(cut_short); }), mentions("cut.swarf: line"));
}

TEST_F(ProjectTest, AnEntryThatNamesItselfAsItsSourceIsOutOfDate) {
    Json json = toJson(project);
    json["models"][0]["sources"]["table"]["id"] = model_id;
    EXPECT_TRUE(projectFromJson({json, "shop.swarf"}).whyOutOfDate(model_id));
}

TEST(ProjectFormats, NothingThatAReleaseSavedIsLostBySavingAgain) {
    std::vector<std::filesystem::path> files = releasedFiles("project");
    files.push_back(sourcePath("tests/data/formats/project-1-page-choices.swarf"));
    if (const auto outside = outsidePath("luo-plans.swarf"); std::filesystem::exists(outside)) files.push_back(outside);
    const TempDir folder;
    for (const std::filesystem::path& file : files) {
        writeProject(folder / "again.swarf", readProject(file));
        Json then = readJsonFile(file);
        const Json now = readJsonFile(folder / "again.swarf");
        for (const std::string page : {"drilling", "milling"}) {  // format 2 keeps their models as entries
            if (then["format"] != 1 || !then["settings"].contains(page)) continue;
            const Json& entry = now.at(page + "_models").at(0);
            Json& settings = then["settings"][page];
            expectKept(settings["model"], entry.at(page + "_model"), file);
            EXPECT_EQ(entry.value("/sources/table/id"_json_pointer, 0), settings.value("table", 0));
            for (const char* key : {"model", "table", "table_stamp"}) settings.erase(key);
        }
        expectKept(then, now, file);
    }
}

TEST(ProjectFormats, Format1OpensWhole) {
    const Project project = readProject(sourcePath("tests/data/formats/project-1.swarf"));
    ASSERT_EQ(project.tables().size(), 2);
    ASSERT_EQ(project.models().size(), 1);
    ASSERT_EQ(project.plans().size(), 1);
    EXPECT_TRUE(project.tables()[1].value->simulated);
    // The power law of steel rows 1 to 8 predicts row 9 at 2664.6 N.
    EXPECT_NEAR(project.models()[0].value->value(std::vector{3.0, 0.5}), 2664.6, 0.1);
    EXPECT_EQ(project.jobs()[0].value->limits.on("Ra").greatest, 2.5);
    EXPECT_EQ(project.plans()[0].value->holes.size(), 4);
    EXPECT_FALSE(project.whyOutOfDate(project.models()[0].id));
    EXPECT_FALSE(project.whyOutOfDate(project.plans()[0].id));
}

}  // namespace swarf::test
