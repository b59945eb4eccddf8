#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/models/folds.h"
#include "core/models/model_kinds.h"

namespace swarf::models {

inline constexpr std::size_t kMaxModelColumns = 200;

/// Rows and a kind that have been checked against each other, with the rows' groups, names and signs filled in.
class FitTask {
public:
    /// Throws InputError with the cause if the kind cannot fit the rows.
    FitTask(Dataset data, const RegressorOptions& options);

    const Dataset& data() const { return data_; }
    std::vector<Fold> folds() const { return validationFolds(data_.groups, seed_); }

    /// `rows` is data() or a part of it.
    RegressorPtr fit(const Dataset& rows, const Progress& progress) const;

    struct Validated {
        std::vector<RegressorEstimate> held_out;
        RegressorPtr model;  // of all rows
    };
    /// Scaling, tuning and auto's choice are all made again within each fold, so no held-out row has a say in them.
    Validated validate(const std::vector<Fold>& folds, const Progress& progress) const;

private:
    Dataset data_;
    const ModelKind& kind_;
    ModelSettings settings_;
    std::uint64_t seed_;
};

/// Far outside its trials a model may overflow. This gives finite numbers, with a spread that says nothing is known.
RegressorEstimate finiteEstimate(const RegressorEstimate& estimate);

}  // namespace swarf::models
