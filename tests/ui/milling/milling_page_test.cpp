#include "ui/pages/milling/milling_page.h"

#include <fmt/core.h>

#include "core/mechanics/milling/milling_simulation.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/ui/support/driver.h"

namespace swarf::test {
namespace {

class MillingPageTest : public testing::Test {
protected:
    MillingPageTest() { showPage(page); }

    ui::Document document;
    ui::MillingPage page{document};
    TempDir folder;
};

TEST_F(MillingPageTest, SaysUncalibratedFollowsASliderAndUndoes) {
    EXPECT_THAT(visibleText(page), mentions("Uncalibrated", "Fx 53.7 N", "Burrs and tears"));
    screenshot(page, "milling");
    find<QSlider>(page, "depth_slider").setValue(78);
    settle(page);
    EXPECT_THAT(visibleText(page), mentions("Fx 107 N"));
    EXPECT_EQ(document.project().millingModel(), nullptr) << "a cut is no model";
    document.undoStack().undo();
    settle(page);
    type(page, "width", "9");
    EXPECT_THAT(visibleText(page), mentions("width of cut of 9 mm is not possible", "Fx 53.7 N"));
}

TEST_F(MillingPageTest, CalibratesOnAFolderAndSavesTheModel) {
    for (const double feed : {0.05, 0.1, 0.15}) {
        const Recording recording = simulateMilling({}, {.feed_mm_tooth = feed}, {.cutting_s = 0.5});
        std::string text = "# Simulated\nTime (s),Fx (N),Fy (N)\n";
        for (std::size_t i = 0; i < recording.sampleCount(); ++i) {
            text += fmt::format("{},{},{}\n", recording.timeAt(i), recording.channels[0].values[i],
                                recording.channels[1].values[i]);
        }
        folder.write(fmt::format("slot_fz{}.csv", feed), text);
    }
    onNextDialog([this](QWidget& dialog) {
        answerFileDialog(folder.path());
        click(dialog, "addFolder");
        screenshot(dialog, "milling-dialog");
        click(dialog, "startCalibration");
    });
    click(page, "calibrate");
    EXPECT_THAT(visibleText(page), mentions("calibrated on 3 simulated cuts", "had not seen"));
    EXPECT_EQ(find<ui::RowsView>(page, "millingCuts").cellText(2, 2), "4012");
    screenshot(page, "milling-held-out");
    find<QTabWidget>(page, "millingTabs").setCurrentIndex(1);
    settle(page);
    screenshot(page, "milling-coefficients");

    answerFileDialog(folder / "model.json");
    click(page, "save_model");
    EXPECT_NEAR(predictMilling(readMillingModel(folder / "model.json"), {}).mean.x_n, 53.68, 1);

    ASSERT_EQ(document.project().tables().size(), 1);
    const TableEntry list = document.project().tables()[0];
    EXPECT_TRUE(list.value->simulated);
    Table edited = *list.value;
    edited.excluded_rows = {1};
    document.edit("Exclude", [&](Project& project) { project.setTable(list.id, edited); });
    document.replace(Project(document.project()));  // as in a later sitting
    settle(page);
    EXPECT_THAT(visibleText(page), mentions("out of date", "\"Recorded cuts\" has changed"));
    screenshot(page, "milling-out-of-date");
    onNextDialog([](QWidget& dialog) { click(dialog, "startCalibration"); });
    click(page, "calibrate");
    EXPECT_THAT(visibleText(page),
                testing::AllOf(mentions("calibrated on 2 simulated cuts"), testing::Not(mentions("out of date"))));
    EXPECT_EQ(document.project().tables().size(), 1);
}

}  // namespace
}  // namespace swarf::test
