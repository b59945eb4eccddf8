#include "core/data/reading/numeral.h"

#include <gtest/gtest.h>

#include <tuple>

namespace swarf::test {
namespace {

std::optional<double> typedAs(std::string_view text, std::string_view unit, std::string_view bare_unit) {
    const std::optional<reading::Numeral> numeral = reading::readTypedNumeral(text, unit);
    return numeral ? numeral->valueIn(unit, bare_unit) : std::nullopt;
}

TEST(Numeral, TakesWhatIsTypedForAQuantity) {
    const std::tuple<const char*, const char*, double> cases[] = {
        {"1.200", "mm", 1.2},      {" +1,5 ", "mm", 1.5},       {"5,", "mm", 5},           {",5", "mm", 0.5},
        {"0,125", "mm", 0.125},    {"−2e-1in", "mm", -5.08},    {"3/10 in", "mm", 7.62},   {"5/4\"", "mm", 31.75},
        {"1-1/2 in", "mm", 38.1},  {"1½ in", "mm", 38.1},       {"0.1kN", "N", 100},       {"3n", "N", 3},
        {"900 1/min", "rpm", 900}, {"7 widgets", "widgets", 7}, {"5 10^3 N", "10^3 N", 5}, {"2", "", 2}};
    for (const auto& [text, unit, value] : cases)
        EXPECT_NEAR(typedAs(text, unit, unit).value_or(0), value, 1e-12) << text;
    EXPECT_DOUBLE_EQ(typedAs("3/8", "mm", "in").value_or(0), 9.525);
}

TEST(Numeral, RefusesWhatIsTypedUnclearly) {
    for (const char* text : {"", "mm", "1,200", "1 200", "1,234.5", "10-", "10-20", "3/8", "3/8 mm", "1/0 in", "/2 in",
                             "20 N", "2O0", "1e999", "7 widgets"}) {
        EXPECT_EQ(typedAs(text, "mm", "mm"), std::nullopt) << text;
    }
}

TEST(Numeral, InACellALabelOrADateIsNoNumber) {
    for (const char* text : {"3n", "3/10", "5/4", "2/4", "5,"}) EXPECT_FALSE(reading::readNumeral(text)) << text;
    EXPECT_EQ(reading::readNumeral("1 234,5").value().value, 1234.5);
    EXPECT_EQ(reading::readNumeral("1 1/2").value().value, 1.5);
}

}  // namespace
}  // namespace swarf::test
