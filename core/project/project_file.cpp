#include "core/project/project_file.h"

#include <nlohmann/json.hpp>

#include <charconv>
#include <set>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/data/edited_json.h"
#include "core/data/table_json.h"
#include "core/job/plan.h"
#include "core/models/trained_model.h"
#include "core/solvers/edited_plan.h"

namespace swarf {
namespace {

constexpr std::int64_t kGreatestId = 1'000'000'000;

/// As text, since other programs would round a 64-bit number.
std::string stampText(std::uint64_t stamp) { return fmt::format("{:016x}", stamp); }

std::uint64_t stampFromJson(const JsonView& json) {
    const std::string text = json.text();
    std::uint64_t stamp = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), stamp, 16);
    if (result.ec != std::errc() || result.ptr != text.data() + text.size()) json.fail("must be 16 hexadecimal digits");
    return stamp;
}

template <class E>
Json entriesToJson(const std::vector<E>& entries, const char* value_key) {
    Json list = Json::array();
    for (const E& entry : entries) {
        Json& item = list.emplace_back(Json{{"id", entry.id}, {"name", entry.name}, {"stamp", stampText(entry.stamp)}});
        for (const auto& [use, source] : entry.sources) {
            item["sources"][use] = {{"id", source.id}, {"stamp", stampText(source.stamp)}};
        }
        if constexpr (std::is_same_v<E, TableEntry>) {
            item["file"] = entry.file;
            item["import"] = toJson(entry.import_options);
        }
        item[value_key] = toJson(*entry.value);
    }
    return list;
}

/// Reads the lists in order, and sees that an entry rests only on those of earlier lists, so never on itself.
class EntryReader {
public:
    explicit EntryReader(const Progress& progress) : progress_(progress) {}

    template <class E, class Read>
    std::vector<E> read(const JsonView& list, const char* value_key, Read read_value) {
        std::vector<E> entries;
        for (const JsonView& item : list.items()) {
            progress_.throwIfStopped();
            E& entry = entries.emplace_back();
            readInfo(item, entry);
            auto value = read_value(item[value_key]);
            if constexpr (std::is_same_v<E, TableEntry>) {
                entry.file = item.textOr("file");
                entry.import_options = importOptionsFromJson(item["import"]);
                entry.stamp = fingerprint(value);  // so that an edit by another program is noticed too
            }
            entry.value = std::make_shared<const decltype(value)>(std::move(value));
        }
        earlier_ids_ = taken_ids_;
        return entries;
    }

    EntryId lastId() const { return taken_ids_.empty() ? kNoEntry : *taken_ids_.rbegin(); }

private:
    void readInfo(const JsonView& item, EntryInfo& entry) {
        entry.id = static_cast<EntryId>(item["id"].integer(1, kGreatestId));
        if (!taken_ids_.insert(entry.id).second) item["id"].fail("is used twice; the file is damaged");
        entry.name = item["name"].text();
        entry.stamp = stampFromJson(item["stamp"]);
        const std::optional<JsonView> sources = item.find("sources");
        if (!sources) return;
        for (const auto& [use, source] : sources->members()) {
            const auto id = static_cast<EntryId>(source["id"].integer(0, kGreatestId));
            entry.sources[use] = {earlier_ids_.contains(id) ? id : kNoEntry, stampFromJson(source["stamp"])};
        }
    }

    const Progress& progress_;
    std::set<EntryId> taken_ids_, earlier_ids_;
};

}  // namespace

Json toJson(const Project& project) {
    Json json = {{"swarf", "project"}, {"format", kProjectFormat}};
    json["settings"] = Json::object();
    for (const auto& [page, settings] : project.settings_) json["settings"][page] = *settings;
    // The keys come first and the values after, since adding a key copies what the object already holds.
    for (const char* key : {"tables", "models", "jobs", "plans"}) json[key] = nullptr;
    json["tables"] = entriesToJson(project.tables_, "table");
    json["models"] = entriesToJson(project.models_, "model");
    json["jobs"] = entriesToJson(project.jobs_, "job");
    json["plans"] = entriesToJson(project.plans_, "plan");
    return json;
}

Project projectFromJson(const JsonView& json, const Progress& progress) {
    if (json.textOr("swarf") != "project") json.fail("is not a Swarf project; choose a .swarf file");
    json.formatNumber("project", kProjectFormat);
    json.allowKeys({"swarf", "format", "settings", "tables", "models", "jobs", "plans"});

    Project project;
    EntryReader reader(progress);
    project.tables_ = reader.read<TableEntry>(json["tables"], "table", tableFromJson);
    project.models_ = reader.read<ModelEntry>(json["models"], "model", modelFromJson);
    project.jobs_ = reader.read<JobEntry>(json["jobs"], "job", [](const JsonView& job) { return jobFromJson(job); });
    project.plans_ = reader.read<PlanEntry>(json["plans"], "plan",
                                            [&](const JsonView& plan) { return planFromJson(plan, progress); });
    project.last_id_ = reader.lastId();
    for (const auto& [page, settings] : json["settings"].members()) project.setSettings(page, settings.json());
    return project;
}

Project readProject(const std::filesystem::path& path, const Progress& progress) {
    const Json json = readEditedJson(path);
    return projectFromJson(JsonView(json, path), progress);
}

void writeProject(const std::filesystem::path& path, const Project& project) {
    const Json json = toJson(project);
    projectFromJson({json, path.native() + ": not saved, since it would not open again"});
    const std::string text = formatJson(json);
    if (text.size() > kMaxFileBytes) {
        reject("{}: the project is over the limit of {} MB and would not open again; remove old plans or tables first",
               path.native(), kMaxFileBytes >> 20U);
    }
    writeFile(path, text);
}

}  // namespace swarf
