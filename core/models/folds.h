#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "core/numerics/matrix.h"

// Ids are numbered from 0 in the order in which they first appear.
namespace swarf::models {

using Indices = std::vector<std::size_t>;

/// 0, 1, ... count − 1.
Indices firstIndices(std::size_t count);
/// All of them if there are no more than `most`, else that many drawn at random. In order.
Indices sampledIndices(std::size_t count, std::size_t most, std::uint64_t seed);

template <class T, class Allocator>
std::vector<T> picked(const std::vector<T, Allocator>& values, std::span<const std::size_t> indices) {
    std::vector<T> result;
    result.reserve(indices.size());
    for (const std::size_t index : indices) result.push_back(values[index]);
    return result;
}

/// The same id for rows that are equal.
Indices settingIds(const Matrix& x);
Indices renumbered(const Indices& ids);
std::size_t idCount(const Indices& ids);
/// The places of each id.
std::vector<Indices> membersOf(const Indices& ids);

/// Gives one id to groups that cover exactly the same settings, such as two runs of one trial. Groups that only
/// overlap stay apart, or one shared reading would chain every drill together.
Indices mergeRepeatedGroups(const Indices& groups, const Indices& settings);

struct Fold {
    Indices train, test;
};

/// One fold for each group, or `most` folds of about equal size if there are more groups than that.
std::vector<Fold> makeFolds(const Indices& groups, std::size_t most, std::uint64_t seed);

/// The folds by which a model is judged. They depend on the table and the seed alone, so all kinds share them.
std::vector<Fold> validationFolds(const Indices& groups, std::uint64_t seed);

}  // namespace swarf::models
