#include "core/models/folds.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

#include "core/base/random.h"

namespace swarf::models {

Indices firstIndices(std::size_t count) {
    Indices indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

Indices sampledIndices(std::size_t count, std::size_t most, std::uint64_t seed) {
    Indices indices = firstIndices(count);
    if (count <= most) return indices;
    Random(seed).shuffle(indices);
    indices.resize(most);
    std::ranges::sort(indices);
    return indices;
}

Indices settingIds(const Matrix& x) {
    Indices order = firstIndices(x.rows()), ids(x.rows());
    std::ranges::sort(
        order, [&](std::size_t a, std::size_t b) { return std::ranges::lexicographical_compare(x.row(a), x.row(b)); });
    for (std::size_t k = 1; k < order.size(); ++k) {
        ids[order[k]] = ids[order[k - 1]] + (std::ranges::equal(x.row(order[k]), x.row(order[k - 1])) ? 0 : 1);
    }
    return renumbered(ids);
}

Indices renumbered(const Indices& ids) {
    std::unordered_map<std::size_t, std::size_t> numbers;
    Indices result;
    for (const std::size_t id : ids) result.push_back(numbers.try_emplace(id, numbers.size()).first->second);
    return result;
}

std::size_t idCount(const Indices& ids) { return ids.empty() ? 0 : std::ranges::max(ids) + 1; }

std::vector<Indices> membersOf(const Indices& ids) {
    std::vector<Indices> members(idCount(ids));
    for (std::size_t i = 0; i < ids.size(); ++i) members[ids[i]].push_back(i);
    return members;
}

Indices mergeRepeatedGroups(const Indices& groups, const Indices& settings) {
    std::map<Indices, std::size_t> ids;
    Indices merged(groups.size());
    for (const Indices& rows : membersOf(groups)) {
        Indices covered = picked(settings, rows);
        std::ranges::sort(covered);
        covered.erase(std::unique(covered.begin(), covered.end()), covered.end());
        const std::size_t id = ids.try_emplace(std::move(covered), ids.size()).first->second;
        for (const std::size_t row : rows) merged[row] = id;
    }
    return ids.size() >= 3 ? merged : groups;
}

std::vector<Fold> makeFolds(const Indices& groups, std::size_t most, std::uint64_t seed) {
    const std::vector<Indices> members = membersOf(groups);
    Indices fold_of = firstIndices(members.size());
    if (members.size() > most) {
        Indices order = fold_of, sizes(most);
        Random(seed).shuffle(order);
        for (const std::size_t group : order) {
            fold_of[group] = static_cast<std::size_t>(std::ranges::min_element(sizes) - sizes.begin());
            sizes[fold_of[group]] += members[group].size();
        }
    }
    std::vector<Fold> folds(std::min(most, members.size()));
    for (std::size_t k = 0; k < folds.size(); ++k) {
        for (std::size_t row = 0; row < groups.size(); ++row) {
            (fold_of[groups[row]] == k ? folds[k].test : folds[k].train).push_back(row);
        }
    }
    return folds;
}

std::vector<Fold> validationFolds(const Indices& groups, std::uint64_t seed) {
    const std::size_t rows = groups.size(), count = idCount(groups);
    const bool one_at_a_time = count * rows <= 2500 || (count <= 30 && rows <= 400) || (count <= 10 && rows <= 2000);
    return makeFolds(groups, one_at_a_time ? count : rows <= 1000 ? 10 : 5, seed);
}

}  // namespace swarf::models
