#include "ui/widgets/sentences.h"

#include "core/data/import.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"
#include "tests/ui/support/driver.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/speed_list.h"

namespace swarf::test {

TEST(Sentences, TurnQuantitiesAndBothEndsOfARangeToInches) {
    const Message note = message("hole 3 in \"8 mm drill.csv\" takes {}, outside {} (Ø{}).", Amount(254, "mm/min"),
                                 amountRange(25.4, 127, "mm/min"), Amount(12.7, "mm"));
    EXPECT_EQ(ui::shownText(note),
              "hole 3 in \"8 mm drill.csv\" takes 254 mm/min, outside 25.4 to 127 mm/min (Ø12.7 mm).");
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    EXPECT_EQ(ui::shownText(note), "hole 3 in \"8 mm drill.csv\" takes 10 in/min, outside 1 to 5 in/min (Ø0.5 in).");
    EXPECT_EQ(ui::shownText(message("hole 2 {} deep", Amount(25.4, "mm"))), "hole 2 1 in deep");
}

TEST(Sentences, NameFieldsAndNotFlags) {
    EXPECT_EQ(ui::shownText(
                  message("give the rate{}; {} says otherwise", OptionName("--rate").asAside(), OptionName("--units"))),
              "give the rate; “Units” says otherwise");
    EXPECT_EQ(ui::shownSentence("the drill is worn"), "The drill is worn.");
    EXPECT_EQ(ui::shownSentence("trials.csv has no rows."), "trials.csv has no rows.");
}

TEST(Sentences, LeaveAUsersColumnAsItWasTyped) {
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    const TempDir folder;
    ui::Banner banner;
    try {
        readTable(folder.write("a.csv", "n,f,8 mm --units (N)\n1,2,300\n2,2,400\n,,kN\n3,4,0.5\n"));
    } catch (const InputError& error) {
        banner.report(error.message());
    }
    EXPECT_EQ(banner.tone(), ui::Tone::Error);
    EXPECT_THAT(banner.text().toStdString(), mentions("\"8 mm --units (N)\"", "with “Last line” 3"));
}

TEST(Sentences, ABannerTakesItsToneFromTheLevelAndFollowsTheUnits) {
    ui::Banner banner;
    banner.report(Message(Amount(25.4, "mm")).withLevel(MessageLevel::Warning));
    EXPECT_EQ(banner.tone(), ui::Tone::Warning);
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    EXPECT_EQ(banner.text(), "1 in");
    banner.clear();
    ui::DisplayUnits::instance().setSystem(UnitSystem::Metric);
    EXPECT_EQ(banner.text(), "");
}

TEST(SpeedList, NeverSplitsAThousand) {
    EXPECT_EQ(ui::parseSpeedList("900, 560; 1400"), (std::vector<double>{560, 900, 1400}));
    EXPECT_THAT(errorOf([] { ui::parseSpeedList("900 1,400"); }), mentions("1,400"));
}

}  // namespace swarf::test
