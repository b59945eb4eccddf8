#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/base/json.h"
#include "core/base/progress.h"
#include "core/models/scaling.h"
#include "core/numerics/matrix.h"

namespace swarf {

struct BpOptions {
    std::size_t hidden = 10;
    std::size_t max_epochs = 1000;
    /// Training stops after this many epochs without a lower error on the watched rows.
    std::size_t patience = 100;
    /// The share of groups that is watched and not trained on. With 0, every row is trained on to the last epoch.
    double watched_share = 0.15;
    /// Times the sum of squared weights, added to the sum of squared errors of the standardised outputs.
    double weight_decay = 1e-4;
    std::uint64_t seed = 1;
    /// Rows with the same number are watched together. Each row is alone if this is empty.
    std::vector<std::size_t> groups;
    /// The standard deviation that each input is scaled to; 1 for all if this is empty. The network starts out, and is
    /// held by the decay, nearly straight along an input with a small one, and bends readily along one with a large.
    std::vector<double> input_spreads;
};

struct BpTraining {
    std::size_t epochs = 0, best_epoch = 0;
    bool stopped_early = false;
    /// By epoch, as the RMSE of the standardised outputs. The second is empty if no row was watched.
    std::vector<double> training_error, watched_error;
};

/// One hidden layer of logistic units, 1 / (1 + exp(−s)), and linear outputs. Back-propagation gives the gradient
/// over all rows, and L-BFGS takes one step with it in each epoch. It scales inputs and outputs itself.
class BpNetwork {
public:
    /// A row of `inputs` and of `outputs` for each example. Keeps the weights of the best epoch. Throws InputError.
    static BpNetwork train(const Matrix& inputs, const Matrix& outputs, const BpOptions& options = {},
                           const Progress& progress = {});
    static BpNetwork fromJson(const JsonView& json);
    Json toJson() const;

    std::size_t inputCount() const { return input_scaling_.width(); }
    std::size_t hiddenCount() const { return hidden_; }
    std::size_t outputCount() const { return output_scaling_.width(); }
    /// Empty for a network that was loaded.
    const BpTraining& training() const { return training_; }

    Matrix predict(const Matrix& inputs) const;
    std::vector<double> predict(std::span<const double> input) const;

private:
    ColumnScaling input_scaling_, output_scaling_;
    std::size_t hidden_ = 0;
    std::vector<double> weights_;
    BpTraining training_;
};

}  // namespace swarf
