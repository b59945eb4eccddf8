#include "ui/document/document.h"

#include "core/job/plan.h"
#include "tests/support/errors.h"

namespace swarf::test {

TEST(Document, AnEditThatFailsChangesNothing) {
    ui::Document document;
    const auto half_done = [](Project& project) {
        project.addTable({});
        reject("no");
    };
    EXPECT_EQ(errorOf([&] { document.edit("Edit", half_done); }), "no");
    EXPECT_TRUE(document.project().empty());
    EXPECT_FALSE(document.isModified());
}

TEST(Document, EditsWithOneKeyUndoTogether) {
    ui::Document document;
    const auto set_diameter = [&](double mm, const char* key) {
        document.editJob(
            "Diameter", [mm](Job& job) { job.drill.diameter_mm = mm; }, key);
    };
    set_diameter(6, "");
    set_diameter(7, "slider");
    set_diameter(8, "slider");
    document.undoStack().undo();
    EXPECT_EQ(document.currentJob()->value->drill.diameter_mm, 6);
    document.undoStack().redo();
    EXPECT_EQ(document.currentJob()->value->drill.diameter_mm, 8);
}

TEST(Document, MergedEditsOfATableUndoToWhereTheyBegan) {
    ui::Document document;
    const auto with = [](std::vector<double> numbers) { return Table{.columns = {{.numbers = std::move(numbers)}}}; };
    const auto shown = [&document] { return document.currentTable()->value->columns[0].numbers; };
    document.edit("Open", [&](Project& project) { project.addTable(with({1, 2, 3})); });
    for (const std::vector<double>& numbers : {std::vector{9.0, 2.0, 3.0}, std::vector{9.0, 2.0}}) {
        document.edit(
            "Type", [&](Project& project) { project.setTable(project.tables()[0].id, with(numbers)); }, "key");
    }
    document.undoStack().undo();
    EXPECT_THAT(shown(), testing::ElementsAre(1, 2, 3));
    document.undoStack().redo();
    EXPECT_THAT(shown(), testing::ElementsAre(9, 2));
}

TEST(Document, TheCurrentPlanIsOneOfTheCurrentJob) {
    ui::Document document;
    EntryId first_job = kNoEntry, plan = kNoEntry;
    document.edit("First", [&](Project& project) {
        first_job = project.addJob(blankJob());
        plan = project.addPlan("Plan", {}, project.source(first_job));
    });
    document.edit("Second", [](Project& project) { project.addJob(blankJob()); });
    EXPECT_EQ(document.currentPlan(), nullptr);
    document.makeCurrent(plan);
    EXPECT_EQ(document.currentJob()->id, first_job);
    EXPECT_EQ(document.currentPlan()->id, plan);
}

}  // namespace swarf::test
