#include "core/project/project_patch.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/job/job.h"

namespace swarf {
namespace {

/// Calls `visit` with each long list of the value, and the list in the same place of the base.
template <class Visit>
void forEachList(Table& table, const Table& base, const Visit& visit) {
    for (std::size_t i = 0; i < std::min(table.columns.size(), base.columns.size()); ++i) {
        visit(table.columns[i].numbers, base.columns[i].numbers);
        visit(table.columns[i].texts, base.columns[i].texts);
    }
}

template <class Visit>
void forEachList(Job& job, const Job& base, const Visit& visit) {
    for (std::size_t i = 0; i < std::min(job.holes.size(), base.holes.size()); ++i) {
        auto* holes = std::get_if<std::vector<Hole>>(&job.holes[i].layout);
        const auto* base_holes = std::get_if<std::vector<Hole>>(&base.holes[i].layout);
        if (holes && base_holes) visit(*holes, *base_holes);
    }
    if (job.process.wear_log && base.process.wear_log)
        forEachList(*job.process.wear_log, *base.process.wear_log, visit);
}

/// Replaces the entry's value by a copy whose lists `visit` has changed.
template <class T, class Visit>
void changeLists(Entry<T>& entry, const Entry<T>& base, const Visit& visit) {
    T value = *entry.value;
    forEachList(value, *base.value, visit);
    entry.value = std::make_shared<const T>(std::move(value));
}

/// Two missing cells are the same, though NaN equals nothing.
struct SameItem {
    bool operator()(double a, double b) const {
        return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
    }
    bool operator()(const auto& a, const auto& b) const { return a == b; }
};

}  // namespace

ProjectPatch::ProjectPatch(Project wanted, const Project& base) : rest_(std::move(wanted)) {
    const auto cut = [this](auto& entry, const auto* base_entry) {
        if (!base_entry) return;
        if (entry.value == base_entry->value) return entry.value.reset();
        std::vector<SharedEnds>& ends = shared_[entry.id];
        changeLists(entry, *base_entry, [&ends](auto& list, const auto& other) {
            const auto heads = std::mismatch(list.begin(), list.end(), other.begin(), other.end(), SameItem());
            const std::size_t head = heads.first - list.begin();
            const auto tails =
                std::mismatch(list.rbegin(), list.rend() - head, other.rbegin(), other.rend() - head, SameItem());
            ends.push_back({head, static_cast<std::size_t>(tails.first - list.rbegin())});
            list = std::decay_t<decltype(list)>(heads.first, tails.first.base());
        });
    };
    for (TableEntry& entry : rest_.tables_) cut(entry, findEntry(base.tables_, entry.id));
    for (JobEntry& entry : rest_.jobs_) cut(entry, findEntry(base.jobs_, entry.id));
}

Project ProjectPatch::appliedTo(const Project& base) const {
    const auto mend = [this](auto& entry, const auto* base_entry) {
        if (!entry.value) entry.value = base_entry->value;
        const auto shared = shared_.find(entry.id);
        if (shared == shared_.end()) return;
        auto ends = shared->second.begin();
        changeLists(entry, *base_entry, [&ends](auto& list, const auto& other) {
            list.insert(list.begin(), other.begin(), other.begin() + ends->head);
            list.insert(list.end(), other.end() - ends->tail, other.end());
            ++ends;
        });
    };
    Project project = rest_;
    for (TableEntry& entry : project.tables_) mend(entry, findEntry(base.tables_, entry.id));
    for (JobEntry& entry : project.jobs_) mend(entry, findEntry(base.jobs_, entry.id));
    return project;
}

}  // namespace swarf
