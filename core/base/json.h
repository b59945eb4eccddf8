#pragma once

#include <nlohmann/json_fwd.hpp>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/message.h"

namespace swarf {

/// Declared only: a source file that builds JSON includes <nlohmann/json.hpp>. Reading needs just JsonView.
using Json = nlohmann::ordered_json;

inline constexpr int kMaxJsonDepth = 64;
inline constexpr std::size_t kMaxJsonKeys = 5000;

/// Throws InputError, with the line, for bad syntax, a key given twice, or nesting or an object past the limits.
Json parseJson(std::string_view text, std::string_view file_name);
Json readJsonFile(const std::filesystem::path& path);
/// Indented, with each list of plain values on one line. Numbers read back exactly.
std::string formatJson(const Json& json);

/// A value together with its place in a file, so that every complaint names it:
/// `job.json: holes[2].depth_mm: must be above 0, not -3`. The viewed JSON must outlive the view.
class JsonView {
public:
    JsonView(const Json& json, std::string file_name) : json_(&json), file_name_(std::move(file_name)) {}
    JsonView(Json&&, std::string) = delete;

    const Json& json() const { return *json_; }
    /// "job.json: holes[2].depth_mm". Items count from 1.
    std::string place() const;
    [[noreturn]] void fail(const Message& cause) const;

    /// A key that must be there.
    JsonView operator[](std::string_view key) const;
    /// A key that may be absent or null.
    std::optional<JsonView> find(std::string_view key) const;
    /// Fails on any other key, and suggests the nearest of these.
    void allowKeys(const std::vector<std::string>& known) const;
    /// Checks the "format" key of a saved file, and refuses one newer than `newest` by name. `kind` is such as "job".
    int formatNumber(std::string_view kind, int newest) const;

    std::vector<JsonView> items() const;
    std::vector<std::pair<std::string, JsonView>> members() const;

    bool isNull() const;
    bool isNumber() const;
    bool isText() const;
    bool isList() const;
    bool isObject() const;

    double number() const;
    double positive() const;
    double nonNegative() const;
    std::int64_t integer(std::int64_t least, std::int64_t greatest) const;
    bool flag() const;
    std::string text() const;
    std::vector<double> numbers() const;
    std::vector<std::string> texts() const;

    double numberOr(std::string_view key, double fallback) const;
    bool flagOr(std::string_view key, bool fallback) const;
    std::string textOr(std::string_view key, std::string_view fallback = {}) const;

private:
    JsonView child(const Json& json, std::string path) const;
    void expect(bool holds, std::string_view wanted) const;

    const Json* json_;
    std::string file_name_;
    std::string path_;
};

/// A message is its text in JSON, as the command line words it.
void to_json(Json& json, const Message& said);  // NOLINT(readability-identifier-naming): the JSON library's name
/// Puts their texts under `key`, and the parts of those that have typed ones under `key`_parts.
void saveMessages(Json& object, std::string_view key, const std::vector<Message>& messages);
/// The texts decide: one that was edited, or was saved without parts, comes back as plain text.
std::vector<Message> savedMessages(const JsonView& object, std::string_view key,
                                   MessageLevel level = MessageLevel::Note);

}  // namespace swarf
