#include "core/data/trial_sheet.h"

#include <map>

#include "core/data/table_writer.h"
#include "tests/core/data/table_text.h"
#include "tests/support/errors.h"

namespace swarf::test {

TEST(TrialSheet, EveryPairOfLevelsMeetsEquallyOften) {
    const std::tuple<std::string, std::size_t, std::size_t> designs[] = {
        {"L9", 4, 9}, {"L18", 8, 18}, {"l27", 13, 27}, {"factorial", 3, 27}};
    for (const auto& [design, factors, runs] : designs) {
        TrialSheetRequest request{design};
        for (std::size_t i = 0; i < factors; ++i) request.factors.push_back({fmt::format("x{}", i), {"1", "2", "3"}});
        if (design == "L18") request.factors[3].levels.pop_back();
        const Table sheet = makeTrialSheet(request);
        ASSERT_EQ(sheet.rowCount(), runs);
        for (std::size_t a = 0; a < factors; ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                std::map<std::pair<double, double>, std::size_t> meetings;
                for (std::size_t row = 0; row < runs; ++row)
                    ++meetings[{sheet.columns[a + 1].numbers[row], sheet.columns[b + 1].numbers[row]}];
                const std::size_t pairs = request.factors[a].levels.size() * request.factors[b].levels.size();
                EXPECT_THAT(meetings, testing::AllOf(testing::SizeIs(pairs),
                                                     testing::Each(testing::Pair(testing::_, runs / pairs))))
                    << design;
            }
        }
    }
}

TEST(TrialSheet, AWearLogHasARowForEachReadingAndReadsBack) {
    const Table sheet = makeTrialSheet({.design = "wear-log",
                                        .factors = {{"Speed (rpm)", {"500", "900"}}, {"Depth (mm)", {"20"}}},
                                        .responses = {"VB (mm)"},
                                        .holes = 15});
    EXPECT_EQ(outline(sheet),
              "Drill|Hole|Speed {rpm}|Depth {mm}|VB {mm}; 1|0|500|20|; 1|10|500|20|; 1|15|500|20|; "
              "2|0|900|20|; 2|10|900|20|; 2|15|900|20|");
    EXPECT_EQ(outline(parseTable(toXlsx({&sheet, 1}), "sheet.xlsx")), outline(sheet));
}

TEST(TrialSheet, ShufflingKeepsEveryTrial) {
    TrialSheetRequest request{.design = "factorial", .factors = {{"a", {"1", "2", "3", "4"}}}, .repeats = 3};
    const std::vector<double> in_order = makeTrialSheet(request).columns[1].numbers;
    request.shuffle_seed = 1;
    const std::vector<double> shuffled = makeTrialSheet(request).columns[1].numbers;
    EXPECT_NE(shuffled, in_order);
    EXPECT_THAT(shuffled, testing::UnorderedElementsAreArray(in_order));
}

TEST(TrialSheet, RefusesWhatTheArrayCannotHold) {
    EXPECT_THAT(errorOf([] { makeTrialSheet({"L9", {{"a", {"1", "2"}}}}); }), mentions("three levels", "factorial"));
    EXPECT_THAT(errorOf([] { makeTrialSheet({"L8", {{"a", {"1", "2"}}}}); }), mentions("L9, L18"));
    EXPECT_THAT(errorOf([] {
                    makeTrialSheet({"factorial", std::vector<TrialFactor>(40, {"a", {"1", "2"}})});
                }),
                mentions("100000 rows"));
}

TEST(TrialSheet, LevelsAreListedInAnyUsualWay) {
    EXPECT_THAT(splitLevels("1000,1500"), testing::ElementsAre("1000", "1500"));
    EXPECT_THAT(splitLevels("0,05; 0,1"), testing::ElementsAre("0,05", "0,1"));
    EXPECT_THAT(splitLevels("0,05 0,1"), testing::ElementsAre("0,05", "0,1"));
    EXPECT_THAT(splitLevels("1 1/2"), testing::ElementsAre("1 1/2"));
    EXPECT_THAT(splitLevels("dry, oil mist"), testing::ElementsAre("dry", "oil mist"));
    EXPECT_THAT(errorOf([] { splitLevels("0,05,0,1"); }), mentions("semicolons"));
}

}  // namespace swarf::test
