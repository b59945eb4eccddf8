#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <array>
#include <atomic>
#include <cmath>

#include "core/base/parallel.h"
#include "core/models/folds.h"
#include "core/models/model_kinds.h"
#include "core/models/model_parts.h"
#include "core/numerics/distributions.h"
#include "tests/core/models/sample_trials.h"
#include "tests/support/made_trials.h"

namespace swarf::test {
namespace {

/// Each setting has a value by chance, and its repeats nearly agree: a model that saw one repeat would know the rest.
Dataset repeatedNoise(std::uint64_t seed) {
    const Dataset settings = madeTrials(
        6 + seed % 10, 1 + seed % 4, [](auto /*x*/) { return 10.0; }, 1, seed);
    Random random(seed);
    Dataset data;
    for (std::size_t i = 0; i < 3 * settings.rows(); ++i) {
        data.x.appendRow(settings.x.row(i % settings.rows()));
        data.y.push_back(settings.y[i % settings.rows()] + 0.05 * random.normal());
    }
    return data;
}

TEST(Validation, SeldomCallsNoiseWithRepeatedRowsUseful) {
    int useful = 0;
    for (std::uint64_t seed = 1; seed <= 60; ++seed) useful += modelOfTrials(repeatedNoise(seed)).useful() ? 1 : 0;
    RecordProperty("useful_of_60", useful);
    EXPECT_LE(useful, 6);
}

TEST(Validation, NeverLetsARowSwayItsOwnPrediction) {
    const Dataset data = madeTrials(30, 3, curvedTruth, 0.3);
    Dataset altered = data;
    altered.y[4] *= 3;
    for (const ModelKind& kind : modelKinds()) {
        const auto held_out = [&](const Dataset& rows) {
            return modelOfTrials(rows, kind.id).validation()->held_out[4];
        };
        EXPECT_EQ(held_out(data).value, held_out(altered).value) << kind.id;
    }
}

TEST(Validation, KeepsEachGroupInOneFold) {
    models::Indices groups;
    for (std::size_t row = 0; row < 900; ++row) groups.push_back(row % 70);
    std::vector<int> times_held_out(groups.size());
    for (const models::Fold& fold : models::validationFolds(groups, 1)) {
        std::vector<bool> held_out(70);
        for (const std::size_t row : fold.test) {
            held_out[groups[row]] = true;
            ++times_held_out[row];
        }
        for (const std::size_t row : fold.train) ASSERT_FALSE(held_out[groups[row]]);
    }
    EXPECT_THAT(times_held_out, testing::Each(1));
}

TEST(Validation, JoinsRunsThatRepeatEachOtherButNotDrillsThatShareAReading) {
    EXPECT_THAT(models::mergeRepeatedGroups({0, 1, 2, 3}, {0, 1, 0, 2}), testing::ElementsAre(0, 1, 0, 2));
    EXPECT_THAT(models::mergeRepeatedGroups({0, 0, 1, 1, 2, 2}, {0, 1, 0, 2, 0, 3}),
                testing::ElementsAre(0, 0, 1, 1, 2, 2));
}

TEST(Validation, IntervalsCoverNewMeasurements) {
    for (const char* kind : {"auto", "linear", "gp", "svr", "forest"}) {
        double inside = 0, count = 0;
        for (std::uint64_t seed = 1; seed <= 24; ++seed) {
            const Dataset fresh = madeTrials(300, 3, curvedTruth, 0.5, 100 + seed);
            const auto predictions =
                modelOfTrials(madeTrials(14 + seed, 3, curvedTruth, 0.5, seed), kind).predict(fresh.x);
            for (std::size_t i = 0; i < fresh.rows(); ++i, ++count) {
                inside += fresh.y[i] >= predictions[i].low && fresh.y[i] <= predictions[i].high ? 1 : 0;
            }
        }
        EXPECT_GT(inside / count, 0.90) << kind;
        EXPECT_LT(inside / count, 0.985) << kind;
    }
}

TEST(Validation, PointsOutASlipButKeepsItInTheFit) {
    Table table = sampleTable("cfrp-drilling-l18.csv");
    // As published, row 6 has a studentised deleted residual of 5.6 from the linear fit, and no other is above 1.7.
    const auto is_row = [](std::size_t number) { return testing::Field(&SuspectRow::row, number - 1); };
    EXPECT_THAT(trainModel(table, l18Request("Thrust", "auto")).validation()->suspects,
                testing::ElementsAre(is_row(6)));
    table.columns[table.columnIndex("Thrust")].numbers[6] = 218.6;  // for 128.6
    const TrainedModel model = trainModel(table, l18Request("Thrust", "auto"));
    EXPECT_THAT(model.validation()->suspects, testing::ElementsAre(is_row(7), is_row(6)));
    EXPECT_EQ(model.training().rows.size(), 18);

    table.excluded_rows = {6};
    EXPECT_TRUE(trainModel(table, l18Request("Thrust", "auto")).useful());
}

TEST(StrayReading, DoesNotBendTheSurfaceAndIsNamed) {
    const Dataset fresh = madeTrials(300, 3, curvedTruth, 0, 99);
    const auto error = [&](const TrainedModel& model) {
        double squares = 0;
        for (std::size_t i = 0; i < fresh.rows(); ++i) squares += std::pow(model.value(fresh.x.row(i)) - fresh.y[i], 2);
        return std::sqrt(squares / static_cast<double>(fresh.rows()));
    };
    for (const char* kind : {"gp", "auto"}) {
        for (std::uint64_t seed = 1; seed <= 5; ++seed) {
            Dataset data = madeTrials(45, 3, curvedTruth, 0.1, seed);
            const TrainedModel clean = modelOfTrials(data, kind, false);
            data.y[7] *= 2;
            const TrainedModel slipped = modelOfTrials(data, kind, false);
            EXPECT_LT(error(slipped), 2 * error(clean)) << kind << ", seed " << seed << ": " << slipped.label();
            EXPECT_THAT(slipped.notes(), testing::Contains(testing::HasSubstr("little weight to row 8,")));
        }
    }
}

TEST(StrayReading, DoesNotSetEveryInterval) {
    std::vector<double> scores;
    for (int k = 1; k <= 18; ++k) scores.push_back(normalQuantile(k / 19.0));
    scores.back() = 6;
    const double by_student = studentQuantile(0.975, 18) * rootMeanSquare(scores);
    EXPECT_LT(models::Calibration::of(scores, 18).reach(0.95), by_student);
}

TEST(StrayReading, TenTimesTooLargeLeavesAPowerLawsIntervalWithinReason) {
    Dataset data = madeTrials(
        16, 2, [](auto x) { return 500 * x[0] / std::sqrt(x[1]); }, 5);
    data.y[5] *= 10;
    const Prediction middle = modelOfTrials(data, "power").predict(std::vector{2.0, 2.0});
    EXPECT_LT(middle.high / middle.value, 10);
    EXPECT_NEAR(modelOfTrials(data).value(std::vector{2.0, 2.0}), 707, 35);
}

TEST(Validation, DoesNotCondemnAModelOnFourTrials) {
    const TrainedModel model = modelOfTrials(madeTrials(
        4, 2, [](auto x) { return x[0] * x[1]; }, 0.3));
    EXPECT_THAT(model.verdict(), testing::HasSubstr("Too few different trials"));
}

TEST(TextInputs, AlloyNumbersAreNames) {
    Dataset data = madeTrials(
        18, 2, [](auto x) { return 100 * x[1]; }, 1);
    for (std::size_t i = 0; i < data.rows(); ++i) {
        data.x(i, 0) = std::array{1045, 4140, 6061}[i % 3];
        data.y[i] += std::array{500, 600, 100}[i % 3];
    }
    Table table = trialsTable(data);
    table.columns[0].name = "Material";
    const TrainedModel model = trainModel(table, requestForLast(table, "linear"));
    const auto rows =
        predictTable(model,
                     {.columns = {{.name = "Material", .numbers = {4140, 2024}}, {.name = "x2", .numbers = {2, 2}}}})
            .rows;
    EXPECT_NEAR(rows[0]->value, 800, 3);
    EXPECT_FALSE(rows[0]->extrapolated);
    EXPECT_TRUE(rows[1]->extrapolated);
}

TEST(StrayReading, IsSeldomSeenInCleanTrials) {
    int discounted = 0;
    for (std::uint64_t seed = 1; seed <= 100; ++seed) {
        const TrainedModel model = modelOfTrials(madeTrials(12 + seed / 3, 3, curvedTruth, 0.2, seed), "gp", false);
        discounted += model.parts().regressor->discountedRows().empty() ? 0 : 1;
    }
    EXPECT_LE(discounted, 3);
}

TEST(StrayReading, IsNotSeenInTheLastPhaseOfWear) {
    Dataset data;
    Random random(1);
    for (int hole = 1; hole <= 30; ++hole) {
        data.x.appendRow(std::vector<double>{static_cast<double>(hole)});
        data.y.push_back(50 + 2 * hole + 120 * std::exp((hole - 30) / 2.0) + 2 * random.normal());
    }
    for (const char* kind : {"gp", "auto"})
        EXPECT_NEAR(modelOfTrials(data, kind, false).value(data.x.row(29)), 230, 15) << kind;
}

TEST(AutoChoice, PrefersThePlainKindThatIsTrue) {
    const auto chosen = [](const Truth& truth) {
        return modelOfTrials(madeTrials(24, 2, truth, 0), "auto", false).kind();
    };
    EXPECT_EQ(chosen([](auto x) { return 3 + x[0] - 2 * x[1]; }), "linear");
    EXPECT_EQ(chosen([](auto x) { return 3 * std::pow(x[0], 0.7) / x[1]; }), "power");
    EXPECT_EQ(chosen([](auto x) { return x[0] * x[0] - x[0] * x[1]; }), "quadratic");
}

TEST(AutoChoice, MindsTheSmallValuesOfToolLifeToo) {
    const auto taylor_min = [](double speed) { return std::pow(300 / speed, 4); };
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
        Random random(seed);
        Dataset data;
        for (int speed = 80; speed <= 240; speed += 20) {
            data.x.appendRow(std::vector{1.0 * speed});
            data.y.push_back(taylor_min(speed) * std::exp(0.1 * random.normal()));
        }
        EXPECT_NEAR(modelOfTrials(data, "auto", false).value(std::vector{230.0}) / taylor_min(230), 1, 0.25) << seed;
    }
}

TEST(AutoChoice, NearsTheNoiseOnACurvedSurfaceOfAnySize) {
    const Dataset fresh = madeTrials(500, 5, curvedTruth, 0, 2);
    for (const auto& [rows, greatest_error] : {std::pair{150, 0.3}, {2200, 0.08}}) {
        const TrainedModel model = modelOfTrials(madeTrials(rows, 5, curvedTruth, 0.3), "auto", false);
        double squares = 0;
        for (std::size_t i = 0; i < fresh.rows(); ++i) squares += std::pow(model.value(fresh.x.row(i)) - fresh.y[i], 2);
        EXPECT_LT(std::sqrt(squares / 500), greatest_error) << rows << " rows: " << model.label();
    }
}

TEST(Training, GivesTheSameModelOnAnyNumberOfThreads) {
    for (const auto& [rows, kind] : {std::pair{30, "auto"}, {350, "gp"}, {350, "bp"}, {100, "rbf"}}) {
        const Dataset data = madeTrials(rows, 3, curvedTruth, 0.3);
        std::vector<Json> saved;
        const std::function<void()> train = [&, id = kind] {
            saved.push_back(toJson(modelOfTrials(data, id, data.rows() < 50)));
        };
        withThreads(1, train);
        withThreads(2, train);
        EXPECT_TRUE(saved[0] == saved[1]) << kind;
    }
}

TEST(Training, ReportsProgressAndStopsWhenAsked) {
    const Table table = trialsTable(madeTrials(40, 3, curvedTruth, 0.3));
    std::stop_source stop;
    std::atomic<int> reports = 0;
    const Progress progress{stop.get_token(), [&](double /*share*/, std::string_view /*step*/) {
                                if (++reports == 3) stop.request_stop();
                            }};
    EXPECT_THROW(trainModel(table, requestForLast(table), progress), Cancelled);
    EXPECT_LT(reports, 40);
}

}  // namespace
}  // namespace swarf::test
