#include "core/mechanics/plies.h"

#include <gmock/gmock.h>

#include "tests/support/errors.h"

namespace swarf::test {

TEST(PlyAngles, ComeFromListsAndTheUsualShorthand) {
    using testing::ElementsAre;
    EXPECT_THAT(parsePlyAngles("0°, 90°, -45"), ElementsAre(0, 90, -45));
    EXPECT_THAT(parsePlyAngles("[0/±45]s"), ElementsAre(0, 45, -45, -45, 45, 0));
    EXPECT_THAT(parsePlyAngles("[0/90]2S"), ElementsAre(0, 90, 0, 90, 90, 0, 90, 0));
    EXPECT_THAT(parsePlyAngles("(45)3"), ElementsAre(45, 45, 45));
    EXPECT_THAT(parsePlyAngles(formatPlyAngles({})), testing::IsEmpty());
}

TEST(PlyAngles, ThatAreUnclearAreRefused) {
    for (const char* text : {"", "0/x", "400", "[0/90]x", "[0/90]1.5", "[0/90]999", "[(0/90)2/45]s", "[0/90"}) {
        EXPECT_THAT(errorOf([&] { parsePlyAngles(text); }), mentions("0/45/-45/90")) << text;
    }
}

}  // namespace swarf::test
