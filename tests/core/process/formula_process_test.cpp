#include <cmath>
#include <numbers>

#include "core/base/parallel.h"
#include "core/process/drill_life.h"
#include "tests/core/process/process_test_support.h"
#include "tests/support/errors.h"

namespace swarf::test {
namespace {

std::shared_ptr<const Process> formulaProcess(const std::string& text, const ProcessNeeds& needs = {10}) {
    return buildProcess(specOf(text), needs).process;
}

std::string buildError(const std::string& text, const ProcessNeeds& needs = {10}) {
    return errorOf([&] { formulaProcess(text, needs); });
}

TEST(FormulaProcess, GivesEachVariableItsMeaning) {
    const auto process = formulaProcess(
        R"({"wear_rate": {"VB": 0}, "thrust": "rpm + feed + fn + d + 1000*VB", "torque": "vc", "ra": "thrust / torque"})");
    const ProcessOutputs outputs = process->expected({0.2}, {1000, 150});
    EXPECT_DOUBLE_EQ(outputs.values[kThrustOutput], 1360.15);
    EXPECT_DOUBLE_EQ(outputs.values[kTorqueOutput], 10 * std::numbers::pi);
    EXPECT_DOUBLE_EQ(outputs.values[kRaOutput], 136.015 / std::numbers::pi);
    EXPECT_NEAR(spindlePowerKw(10, 955), 1, 1e-4);
    EXPECT_EQ(process->bound({0.2}, {1000, 150}).values[kRaOutput], outputs.values[kRaOutput]);
    EXPECT_FALSE(process->traits().covered);
}

TEST(FormulaProcess, IntegratesToATenthOfAPerCent) {
    const std::vector<std::pair<std::string, double (*)(double)>> closed_forms{
        {"1e-4 * exp(VB/0.1)", [](double depth) { return -0.1 * std::log(1 - 1e-3 * depth); }},
        {"1e-4 * (1 + (VB/0.1)^2)", [](double depth) { return 0.1 * std::tan(1e-3 * depth); }},
        {"1e-5 / (VB + 1e-4)", [](double depth) { return std::sqrt(1e-8 + 2e-5 * depth) - 1e-4; }},
        {"1e-4 * (1 + 3*exp(-VB/0.01))", [](double depth) { return 0.01 * std::log(4 * std::exp(0.01 * depth) - 3); }},
        {"VB < 0.03 ? 3e-4 : 5e-5", [](double depth) { return depth < 100 ? 3e-4 * depth : 0.025 + 5e-5 * depth; }},
    };
    for (const auto& [rate, wear_at] : closed_forms) {
        const auto process = formulaProcess(R"({"wear_rate": {"VB": ")" + rate + R"("}})");
        for (const int holes : {1, 7, 45, 900}) {
            Wear wear{};
            for (int hole = 1; hole <= holes; ++hole) {
                wear = process->advance(wear, {1000, 100}, 900.0 / holes);
                ASSERT_NEAR(wear[0] / wear_at(900.0 * hole / holes), 1, 1e-3)
                    << rate << ", hole " << hole << " of " << holes;
            }
        }
    }
}

TEST(FormulaProcess, CarriesOnlyTheWearThatIsNeeded) {
    const std::string rates = R"({"wear_rate": {"C": "1e-3", "KB": "1e-3 * VB", "VB": "1e-4"}})";
    const auto process = formulaProcess(rates, {.diameter_mm = 10, .wear_limits_mm = {{"kb", 1}}});
    EXPECT_THAT(process->traits().wear_names, testing::ElementsAre("KB", "VB"));
    EXPECT_THAT(process->traits().unused_wear_names, testing::ElementsAre("C"));
    EXPECT_NEAR(process->advance({}, {1000, 100}, 1000)[0], 0.05, 5e-5);
}

TEST(FormulaProcess, RunawayWearStaysFinite) {
    const auto process = formulaProcess(R"f({"wear_rate": {"VB": "1e-3 * (1 + (VB/0.2)^4)"}, "ra": "exp(VB/0.01)"})f");
    const Wear wear = process->advance({}, {1000, 100}, 1e5);
    EXPECT_EQ(wear[0], kRuinedWearMm);
    EXPECT_TRUE(std::isnan(process->expected(wear, {1000, 100}).values[kRaOutput]));
}

TEST(FormulaProcess, AFormulaNeedHoldOnlyUpToTheWearLimit) {
    const std::string text = R"f({"wear_rate": {"VB": "1e-4"}, "ra": "1 / sqrt(0.4 - VB)"})f";
    const auto limited = formulaProcess(text, {.diameter_mm = 10, .wear_limits_mm = {{"VB", 0.3}}});
    EXPECT_TRUE(std::isnan(limited->expected({0.5}, {1000, 100}).values[kRaOutput]));
    EXPECT_THAT(errorOf([&] {
                    formulaProcess(text)->expected({0.5}, {1000, 100});
                }),
                mentions("job.json: process.ra", "no usable number", "VB = 0.5 mm"));
}

TEST(FormulaProcess, NamesWhatIsWrong) {
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "1e-4 * fed"}})"),
                mentions("job.json: process.wear_rate.VB", "\"fed\"", "did you mean \"feed\""));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "0,12 * fn"}})"), mentions("decimals with a point"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "VB = 1"}})"), mentions("right-hand side"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "(1 + "}})"), mentions("cannot read the formula"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": " "}})"), mentions("is empty"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"fn": "1"}})"), mentions("cannot name a wear type"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "0"}, "thrust": "torque"})"),
                mentions("process.thrust", "unknown name"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "0"}})", {.diameter_mm = 10, .limited = {"Power"}}),
                mentions("Torque", "power", "\"torque\" formula"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "0"}})", {.diameter_mm = 10, .wear_limits_mm = {{"KB", 1}}}),
                mentions("no wear type \"KB\"", "VB"));
    EXPECT_THAT(buildError(R"({"wear_rate": {"VB": "0"}, "wear_log": "sample:/steel-wear-log-simulated.csv"})"),
                mentions("not both"));
    EXPECT_THAT(buildError(R"({"wear_rates": {}})"), mentions("wear_rate"));
    EXPECT_THAT(buildError("{}"), mentions("wear_log", "wear_rate"));
    const auto shrinking = formulaProcess(R"({"wear_rate": {"VB": "0.05 - fn"}})");
    EXPECT_THAT(errorOf([&] {
                    shrinking->advance({}, {1000, 100}, 10);
                }),
                mentions("-0.05", "cannot be negative", "1000 rpm"));
}

TEST(FormulaProcess, GivesTheSameOnEveryThread) {
    const auto process = formulaProcess(R"({"wear_rate": {"VB": "0"}, "thrust": "rpm * 2"})");
    std::vector<double> thrusts(20000);
    parallelFor(thrusts.size(), [&](std::size_t i) {
        thrusts[i] = process->expected({}, {1.0 + i, 100}).values[kThrustOutput];
    });
    for (std::size_t i = 0; i < thrusts.size(); ++i) ASSERT_EQ(thrusts[i], 2.0 + 2 * i);
}

TEST(HandbookLaws, TaylorWearsOutAtItsToolLife) {
    const auto process = formulaProcess(
        R"({"wear_rate": {"VB": {"taylor": {"c_m_min": 30, "n": 0.25, "feed_exponent": 0.5, "wear_mm": 0.3}}}})");
    const double rpm = 30000 / (10 * std::numbers::pi);  // 30 m/min, so 0.25 mm/rev gives a life of 16 min
    EXPECT_NEAR(process->advance({}, {rpm, rpm / 4}, 16 * rpm / 4)[0], 0.3, 1e-9);
    EXPECT_EQ(drillLife(*process, {rpm, rpm / 4}, 16 * rpm / 4 / 50.5, {0.3}).back().holes, 50);
}

TEST(HandbookLaws, KienzleGivesItsWorkedValues) {
    const std::string law = R"("kienzle": {"k11_n_mm2": 2000, "m": 0.25, "point_angle_deg": 180})";
    const BuiltProcess built = buildProcess(specOf(R"({"wear_rate": {"VB": 1e-4}, "thrust": {)" + law +
                                                   R"(, "growth_per_mm": 2}, "torque": {)" + law + "}}"),
                                            {.diameter_mm = 10, .limited = {"Torque"}});
    const ProcessOutputs outputs = built.process->expected({0.1}, {1000, 125});
    EXPECT_NEAR(outputs.values[kThrustOutput], 2500 * 1.2, 1e-3);
    EXPECT_NEAR(outputs.values[kTorqueOutput], 6.25, 1e-6);
    EXPECT_THAT(built.evidence.warnings, testing::ElementsAre(mentions("Torque does not rise with wear")));
    EXPECT_THAT(buildError(R"({"thrust": {"kienzle": {"k11_n_mm2": 2000, "m": 1.5}}})"),
                mentions("process.thrust.kienzle.m", "between"));
}

}  // namespace
}  // namespace swarf::test
