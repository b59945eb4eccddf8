#include "ui/widgets/sentences.h"

#include "tests/support/errors.h"
#include "tests/ui/support/driver.h"
#include "ui/widgets/display_units.h"
#include "ui/widgets/speed_list.h"

namespace swarf::test {

TEST(Sentences, TurnQuantitiesAndBothEndsOfARangeToInches) {
    const QString note = "hole 3 in \"8 mm drill.csv\" takes 254 mm/min, outside 25.4 to 127 mm/min (Ø12.7 mm).";
    EXPECT_EQ(ui::inShownUnits(note), note);
    ui::DisplayUnits::instance().setSystem(UnitSystem::Inch);
    EXPECT_EQ(ui::inShownUnits(note), "hole 3 in \"8 mm drill.csv\" takes 10 in/min, outside 1 to 5 in/min (Ø0.5 in).");
    EXPECT_EQ(ui::inShownUnits("hole 2 25.4 mm deep"), "hole 2 1 in deep");
}

TEST(Sentences, NameFieldsAndNotFlags) {
    EXPECT_EQ(ui::withoutFlags("give the rate (--rate); --units says otherwise"),
              "give the rate; “Units” says otherwise");
    EXPECT_EQ(ui::asSentence("the drill is worn"), "The drill is worn.");
    EXPECT_EQ(ui::asSentence("trials.csv has no rows."), "trials.csv has no rows.");
}

TEST(SpeedList, NeverSplitsAThousand) {
    EXPECT_EQ(ui::parseSpeedList("900, 560; 1400"), (std::vector<double>{560, 900, 1400}));
    EXPECT_THAT(errorOf([] { ui::parseSpeedList("900 1,400"); }), mentions("1,400"));
}

}  // namespace swarf::test
