#include "core/analysis/grey_relation.h"

#include <map>

#include "core/base/samples.h"
#include "core/data/import.h"
#include "tests/core/analysis/tables.h"
#include "tests/support/errors.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

void expectGradesAgainstRa(const Table& table, const std::map<std::string, double>& expected) {
    std::vector<std::string> names;
    for (const auto& [name, grade] : expected) names.push_back(name);
    const GreyRanking ranking = rankByGreyRelation(table, "Ra", names);
    ASSERT_EQ(ranking.grades.size(), expected.size());
    for (const GreyGrade& each : ranking.grades) EXPECT_NEAR(each.grade, expected.at(each.name), 5e-5) << each.name;
}

TEST(GreyRelation, GivesTheReferenceGradesOfTheAluminiumTrials) {
    expectGradesAgainstRa(readTable(samplePath("al7075-drill-wear.csv")),
                          {{"VB", 0.6652}, {"KB", 0.5971}, {"Cψ", 0.6929}, {"Vψ", 0.6415}, {"W", 0.6579}});
}

TEST(GreyRelation, GivesTheReferenceGradesOfTheMeasuredWearLog) {
    SKIP_WITHOUT_OUTSIDE_FILES();
    expectGradesAgainstRa(readTable(outsidePath("tables/luo-drill-wear.csv")),
                          {{"VB", 0.6313}, {"KB", 0.6937}, {"C", 0.5264}, {"V", 0.5445}, {"W", 0.5828}});
}

TEST(GreyRelation, GivesTheValuesWorkedByHand) {
    const std::vector<double> reference{0, 1, 2};
    const auto grades = greyRelationalGrades(reference, {{5, 6, 7}, {2, 1, 0}});
    EXPECT_NEAR(grades[0].value_or(0), 1, 1e-12);
    EXPECT_NEAR(grades[1].value_or(0), 5.0 / 9, 1e-12);
}

TEST(GreyRelation, SkipsGapsInOneSeriesAndGivesNoGradeToAConstant) {
    const std::vector<double> reference{0, 1, 9, 2};
    const auto grades = greyRelationalGrades(reference, {{2, 1, kMissing, 0}, {4, 4, 4, 4}});
    EXPECT_NEAR(grades[0].value_or(0), 5.0 / 9, 1e-12);
    EXPECT_FALSE(grades[1]);
}

TEST(GreyRelation, RoundingErrorIsNotMagnifiedIntoAGrade) {
    const std::vector<double> reference{0.1, 0.2, 0.7, 0.9};
    EXPECT_EQ(greyRelationalGrades(reference, {{2.54, 5.08, 17.78, 22.86}})[0], 1.0);
}

TEST(GreyRelation, RanksColumnsAndSaysWhatItLeftOut) {
    const Table table = tableOfNumbers(
        {{"Ra", {0, 1, 5, 2}}, {"Falls", {2, 1, kMissing, 0}}, {"Rises", {5, 6, 0, 7}}, {"Depth", {3, 3, 3, 3}}});
    const GreyRanking ranking = rankByGreyRelation(table, "Ra", {"Falls", "Rises", "Depth"});
    ASSERT_EQ(ranking.grades.size(), 2U);
    EXPECT_EQ(ranking.grades[0].name, "Rises");
    EXPECT_NEAR(ranking.grades[1].correlation, -1, 1e-12);
    EXPECT_THAT(ranking.notes,
                testing::ElementsAre(mentions("1 of 4 rows", "no value of Falls"), mentions("Depth", "constant")));
}

TEST(GreyRelation, NamesTheCauseOfEachRefusal) {
    const Table table = tableOfNumbers({{"Ra", {0, 1, 2}}, {"Depth", {3, 3, 3}}, {"VB", {1, kMissing, 2}}});
    EXPECT_THAT(errorOf([&] { rankByGreyRelation(table, "Depth", {"Ra"}); }), mentions("Depth", "constant"));
    EXPECT_THAT(errorOf([&] { rankByGreyRelation(table, "Ra", {"Depth"}); }), mentions("constant"));
    EXPECT_THAT(errorOf([&] { rankByGreyRelation(table, "Ra", {"VB"}); }), mentions("too few rows"));
    EXPECT_THAT(errorOf([&] { rankByGreyRelation(table, "Ra", {"ra"}); }), mentions("is the target"));
    EXPECT_THAT(errorOf([&] { rankByGreyRelation(table, "Ra", {"VB", "vb"}); }), mentions("twice"));
    EXPECT_THAT(errorOf([&] { rankByGreyRelation(table, "Ra", {"Depth"}, 0); }), mentions("rho"));
}

}  // namespace
}  // namespace swarf::test
