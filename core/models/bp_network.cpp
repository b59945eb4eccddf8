#include "core/models/bp_network.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/base/text.h"
#include "core/models/folds.h"
#include "core/models/model_json.h"
#include "core/numerics/lbfgs.h"
#include "core/numerics/vector_kernels.h"

namespace swarf {
namespace {

constexpr std::size_t kMaxHiddenUnits = 2000;
constexpr std::size_t kRowsInChunk = 128;  // so that a chunk's hidden values stay in the cache

/// The weights are a row for each hidden unit, then a row for each output. Each row ends with its bias.
struct NetworkShape {
    std::size_t inputs = 0, hidden = 0, outputs = 0;

    std::size_t outputWeightsAt() const { return hidden * (inputs + 1); }
    std::size_t weightCount() const { return outputWeightsAt() + outputs * (hidden + 1); }
};

/// Examples as columns. `inputs` ends with a row of ones for the bias.
struct ExampleChunk {
    Matrix inputs, outputs;
};

Matrix columnsWithOnes(const Matrix& rows) {
    Matrix columns = rows.transposed();
    columns.appendRow(std::vector<double>(rows.rows(), 1));
    return columns;
}

std::vector<models::Indices> inChunks(const models::Indices& rows) {
    std::vector<models::Indices> chunks;
    for (std::size_t k = 0; k < rows.size(); ++k) {
        if (k % kRowsInChunk == 0) chunks.emplace_back();
        chunks.back().push_back(rows[k]);
    }
    return chunks;
}

struct Activations {
    Matrix hidden, outputs;  // `hidden` ends with a row of ones
};

Activations feedForward(const NetworkShape& shape, std::span<const double> weights, const Matrix& inputs) {
    const std::size_t n = inputs.columns();
    Activations result{Matrix(shape.hidden + 1, n), Matrix(shape.outputs, n)};
    const std::span<double> hidden = result.hidden.cells();
    simd::addProduct({1, weights.data(), shape.inputs + 1, 1, inputs.cells().data(), n, hidden.data(), n, shape.hidden,
                      n, shape.inputs + 1});
    simd::logistics(hidden.first(shape.hidden * n));
    std::ranges::fill(result.hidden.row(shape.hidden), 1);
    simd::addProduct({1, &weights[shape.outputWeightsAt()], shape.hidden + 1, 1, hidden.data(), n,
                      result.outputs.cells().data(), n, shape.outputs, n, shape.hidden + 1});
    return result;
}

/// The sum of squared errors. Its gradient is written too, unless `gradient` is empty.
double backPropagate(const NetworkShape& shape, std::span<const double> weights, const ExampleChunk& chunk,
                     std::span<double> gradient) {
    Activations active = feedForward(shape, weights, chunk.inputs);
    Matrix& errors = active.outputs;
    simd::addScaled(-1, chunk.outputs.cells(), errors.cells());
    const double loss = simd::dot(errors.cells(), errors.cells());
    if (gradient.empty()) return loss;

    const std::size_t n = errors.columns();
    Matrix blame(shape.hidden, n);
    simd::addProduct({1, &weights[shape.outputWeightsAt()], 1, shape.hidden + 1, errors.cells().data(), n,
                      blame.cells().data(), n, shape.hidden, n, shape.outputs});
    simd::sigmoidSlopes(active.hidden.cells(), blame.cells());
    auto next = gradient.begin();
    const auto add_layer = [&next](const Matrix& after, const Matrix& before) {
        for (std::size_t i = 0; i < after.rows(); ++i) {
            for (std::size_t j = 0; j < before.rows(); ++j) *next++ = 2 * simd::dot(after.row(i), before.row(j));
        }
    };
    add_layer(blame, chunk.inputs);
    add_layer(errors, active.hidden);
    return loss;
}

/// The rows on one side of the split, scaled.
class ExampleSet {
public:
    ExampleSet(const NetworkShape& shape, const Matrix& x, const Matrix& y, const models::Indices& rows)
        : shape_(shape), values_(static_cast<double>(rows.size() * shape.outputs)) {
        for (const models::Indices& part : inChunks(rows)) {
            chunks_.push_back({columnsWithOnes(x.pickRows(part)), y.pickRows(part).transposed()});
        }
    }

    bool empty() const { return chunks_.empty(); }
    double rmseOf(double loss) const { return std::sqrt(std::max(0.0, loss) / values_); }

    /// Chunks are summed in order, so the result is the same on any number of threads.
    double loss(std::span<const double> weights, std::span<double> gradient = {}) const {
        if (chunks_.size() == 1) return backPropagate(shape_, weights, chunks_[0], gradient);
        Matrix gradients(chunks_.size(), gradient.size());
        std::vector<double> losses(chunks_.size());
        parallelFor(chunks_.size(),
                    [&](std::size_t k) { losses[k] = backPropagate(shape_, weights, chunks_[k], gradients.row(k)); });
        std::ranges::fill(gradient, 0);
        double sum = 0;
        for (std::size_t k = 0; k < chunks_.size(); ++k) {
            simd::addScaled(1, gradients.row(k), gradient);
            sum += losses[k];
        }
        return sum;
    }

private:
    NetworkShape shape_;
    double values_;
    std::vector<ExampleChunk> chunks_;
};

models::Fold splitForWatching(std::size_t rows, const BpOptions& options) {
    const models::Indices groups =
        options.groups.empty() ? models::firstIndices(rows) : models::renumbered(options.groups);
    const std::size_t count = models::idCount(groups);
    const auto wanted = static_cast<std::size_t>(std::ceil(options.watched_share * static_cast<double>(count)));
    std::vector<bool> watched(count);
    for (const std::size_t group : models::sampledIndices(count, std::min(wanted, count - 1), options.seed)) {
        watched[group] = true;
    }
    models::Fold split;
    for (std::size_t row = 0; row < rows; ++row) (watched[groups[row]] ? split.test : split.train).push_back(row);
    return split;
}

/// Spreads the units' steep stretches over the standardised inputs.
std::vector<double> startingWeights(const NetworkShape& shape, std::uint64_t seed) {
    Random random(seed, 1);
    std::vector<double> weights(shape.weightCount());
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const bool is_bias = i % (shape.inputs + 1) == shape.inputs;
        const double hidden_size = is_bias ? 1.5 : 1.5 / std::sqrt(shape.inputs);
        weights[i] = random.normal() * (i < shape.outputWeightsAt() ? hidden_size : 0.3 / std::sqrt(shape.hidden));
    }
    return weights;
}

void checkExamples(const Matrix& inputs, const Matrix& outputs, const BpOptions& options) {
    if (inputs.rows() != outputs.rows() || (!options.groups.empty() && options.groups.size() != inputs.rows())) {
        reject("a BP network needs one row of outputs, and one group if any, for each row of inputs");
    }
    if (inputs.rows() < 2 || inputs.columns() == 0 || outputs.columns() == 0) {
        reject("a BP network needs at least two rows, one input and one output");
    }
    if (options.hidden < 1 || options.hidden > kMaxHiddenUnits) {
        reject("a BP network needs 1 to {} hidden units, not {}", kMaxHiddenUnits, options.hidden);
    }
    if (!(options.watched_share >= 0 && options.watched_share < 1 && options.weight_decay >= 0)) {
        reject("a BP network's watched share must be from 0 to below 1, and its weight decay at least 0");
    }
    if (!options.input_spreads.empty() &&
        (options.input_spreads.size() != inputs.columns() ||
         !std::ranges::all_of(options.input_spreads, [](double spread) { return spread > 0; }))) {
        reject("a BP network needs a spread above 0 for each input, or none");
    }
    const auto usable = [](double value) { return std::abs(value) <= models::kLargestNumber; };
    if (!std::ranges::all_of(inputs.cells(), usable) || !std::ranges::all_of(outputs.cells(), usable)) {
        reject("a BP network cannot learn from a value that is missing or infinite");
    }
}

}  // namespace

BpNetwork BpNetwork::train(const Matrix& inputs, const Matrix& outputs, const BpOptions& options,
                           const Progress& progress) {
    checkExamples(inputs, outputs, options);
    BpNetwork network;
    network.input_scaling_ = ColumnScaling::standardising(inputs);
    for (std::size_t j = 0; j < options.input_spreads.size(); ++j)
        network.input_scaling_.scales[j] /= options.input_spreads[j];
    network.output_scaling_ = ColumnScaling::standardising(outputs);
    network.hidden_ = options.hidden;
    const NetworkShape shape{inputs.columns(), options.hidden, outputs.columns()};
    const Matrix x = network.input_scaling_.scaledRows(inputs), y = network.output_scaling_.scaledRows(outputs);
    const models::Fold split = splitForWatching(x.rows(), options);
    const ExampleSet trained(shape, x, y, split.train), watched(shape, x, y, split.test);

    const auto decay = [&](std::span<const double> weights) {
        return options.weight_decay * simd::dot(weights, weights);
    };
    const auto objective = [&](std::span<const double> weights, std::span<double> gradient) {
        const double loss = trained.loss(weights, gradient);
        simd::addScaled(2 * options.weight_decay, weights, gradient);
        return loss + decay(weights);
    };
    network.weights_ = startingWeights(shape, options.seed);
    numerics::Lbfgs search(objective, network.weights_, 1);
    BpTraining& log = network.training_;
    double best_error = std::numeric_limits<double>::infinity();
    while (log.epochs < options.max_epochs && !log.stopped_early) {
        progress.throwIfStopped();
        progress.report(static_cast<double>(log.epochs) / static_cast<double>(options.max_epochs),
                        "Training the network");
        const double before = search.value();
        if (!search.step()) break;
        ++log.epochs;
        log.training_error.push_back(trained.rmseOf(search.value() - decay(search.point())));
        if (!watched.empty()) log.watched_error.push_back(watched.rmseOf(watched.loss(search.point())));
        if (watched.empty() || log.watched_error.back() < best_error) {
            if (!watched.empty()) best_error = log.watched_error.back();
            log.best_epoch = log.epochs;
            network.weights_ = search.point();
        }
        log.stopped_early = log.epochs - log.best_epoch >= std::max<std::size_t>(options.patience, 1);
        if (before - search.value() < 1e-7 * before) break;
    }
    return network;
}

BpNetwork BpNetwork::fromJson(const JsonView& json) {
    BpNetwork network;
    network.input_scaling_ = ColumnScaling::fromJson(json["input_scaling"]);
    network.output_scaling_ = ColumnScaling::fromJson(json["output_scaling"]);
    if (network.inputCount() == 0 || network.outputCount() == 0) json.fail("must have an input and an output");
    network.hidden_ = models::countFromJson(json["hidden"], 1, kMaxHiddenUnits);
    const NetworkShape shape{network.inputCount(), network.hidden_, network.outputCount()};
    network.weights_ = models::numbersFromJson(json["weights"], shape.weightCount());
    return network;
}

Json BpNetwork::toJson() const {
    return {{"input_scaling", input_scaling_.toJson()},
            {"output_scaling", output_scaling_.toJson()},
            {"hidden", hidden_},
            {"weights", weights_}};
}

Matrix BpNetwork::predict(const Matrix& inputs) const {
    if (inputs.rows() > 0 && inputs.columns() != inputCount()) {
        reject("the network takes {}, not {}", counted(inputCount(), "input"), inputs.columns());
    }
    const NetworkShape shape{inputCount(), hidden_, outputCount()};
    Matrix result(inputs.rows(), outputCount());
    for (const models::Indices& rows : inChunks(models::firstIndices(inputs.rows()))) {
        const Matrix columns = columnsWithOnes(input_scaling_.scaledRows(inputs.pickRows(rows)));
        const Matrix outputs = feedForward(shape, weights_, columns).outputs;
        for (std::size_t k = 0; k < rows.size(); ++k) {
            for (std::size_t j = 0; j < shape.outputs; ++j)
                result(rows[k], j) = output_scaling_.restored(outputs(j, k), j);
        }
    }
    return result;
}

std::vector<double> BpNetwork::predict(std::span<const double> input) const {
    Matrix one;
    one.appendRow(input);
    const Matrix outputs = predict(one);
    return {outputs.cells().begin(), outputs.cells().end()};
}

}  // namespace swarf
