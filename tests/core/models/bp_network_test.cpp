#include "core/models/bp_network.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

#include "tests/support/errors.h"
#include "tests/support/made_trials.h"

namespace swarf::test {
namespace {

Matrix twoOutputsAt(const Matrix& x) {
    Matrix y(x.rows(), 2);
    for (std::size_t i = 0; i < x.rows(); ++i) {
        y(i, 0) = std::sin(x(i, 0) * x(i, 1));
        y(i, 1) = 1000 * x(i, 2) * x(i, 2);
    }
    return y;
}

TEST(BpNetworkTraining, LearnsOutputsOfDifferentSizesAndReloadsExactly) {
    const Matrix x = madeTrials(600, 3, curvedTruth, 0).x, fresh = madeTrials(50, 3, curvedTruth, 0, 2).x;
    const BpNetwork network = BpNetwork::train(x, twoOutputsAt(x), {.hidden = 16});
    const Matrix predicted = network.predict(fresh), truth = twoOutputsAt(fresh);
    for (std::size_t i = 0; i < fresh.rows(); ++i) {
        EXPECT_NEAR(predicted(i, 0), truth(i, 0), 0.1);
        EXPECT_NEAR(predicted(i, 1), truth(i, 1), 200);
    }
    const Json saved = parseJson(formatJson(network.toJson()), "net");
    EXPECT_EQ(BpNetwork::fromJson({saved, "net"}).predict(fresh), predicted);
}

TEST(BpNetworkTraining, StopsEarlyOnNoiseAndKeepsTheBestEpoch) {
    const Dataset noise = madeTrials(
        100, 3, [](auto /*x*/) { return 0.0; }, 1);
    const BpNetwork network =
        BpNetwork::train(noise.x, Matrix::fromRows({noise.y}).transposed(), {.hidden = 30, .patience = 50});
    const BpTraining& log = network.training();
    EXPECT_TRUE(log.stopped_early);
    EXPECT_EQ(log.epochs, log.best_epoch + 50);
    EXPECT_EQ(log.watched_error[log.best_epoch - 1], std::ranges::min(log.watched_error));
    EXPECT_LT(log.training_error.back(), log.training_error.front());
}

TEST(BpNetworkTraining, RefusesAMissingValue) {
    EXPECT_THAT(errorOf([] { BpNetwork::train(Matrix(3, 1, kMissing), Matrix(3, 1)); }), mentions("missing"));
}

TEST(BpNetworkTraining, RefusesSpreadsThatDoNotFitItsInputs) {
    for (const std::vector<double>& spreads : {std::vector{1.0}, {1.0, 0.0}}) {
        EXPECT_THAT(errorOf([&] { BpNetwork::train(Matrix(3, 2), Matrix(3, 1), {.input_spreads = spreads}); }),
                    mentions("spread above 0 for each input"));
    }
}

}  // namespace
}  // namespace swarf::test
