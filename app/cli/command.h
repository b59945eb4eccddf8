#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/files.h"
#include "core/base/progress.h"

namespace swarf::cli {

/// A mistake in the command itself, rather than in a file: exit code 2.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Runs `read`, which looks at nothing but what was typed for `flag`, so that whatever it rejects is bad usage.
template <class Read>
auto asUsage(std::string_view flag, const Read& read) {
    try {
        return read();
    } catch (const InputError& error) {
        throw UsageError(fmt::format("{}: {}", flag, error.what()));
    }
}

/// The ends of each part of "1-8,10", each from 1 to `greatest`. Throws UsageError that names the flag and the `noun`.
std::vector<std::pair<std::size_t, std::size_t>> numberRanges(std::string_view flag, std::string_view text,
                                                              std::string_view noun, std::size_t greatest);

enum class Takes { Nothing, Optional, Required, Repeated };

/// "--target" is a flag, and "FILE" a positional argument.
struct Option {
    std::string name, help;
    Takes takes = Takes::Optional;
    std::vector<std::string> choices = {};  // any value if empty
    std::string heading = {};               // what --help lists it under, if it is not among the command's own
};

/// What was typed, by option name. A value of the wrong form throws UsageError.
class Arguments {
public:
    Arguments(std::map<std::string, std::vector<std::string>, std::less<>> values, Progress progress)
        : values_(std::move(values)), progress_(std::move(progress)) {}

    bool has(std::string_view name) const { return values_.contains(name); }
    bool json() const { return has("--json"); }
    std::string text(std::string_view name, std::string_view fallback = {}) const;
    std::filesystem::path path(std::string_view name) const { return pathFromText(text(name)); }
    std::optional<double> number(std::string_view name) const;
    std::optional<double> number(std::string_view name, double least, double greatest) const;
    std::optional<double> positive(std::string_view name) const;
    std::optional<std::int64_t> integer(std::string_view name, std::int64_t least, std::int64_t greatest) const;
    /// Each use of a repeated option.
    std::vector<std::string> all(std::string_view name) const;
    /// The parts of "A,B", trimmed. A comma inside brackets does not divide.
    std::vector<std::string> list(std::string_view name) const;
    /// Each key=value of a repeated option.
    std::vector<std::pair<std::string, std::string>> pairs(std::string_view name) const;

    /// Throws InputError if a file of the `outputs` is also one of the `inputs`, and UsageError if two outputs are one
    /// file. Options that were not given are passed over.
    void protectInputs(std::initializer_list<std::string_view> inputs,
                       std::initializer_list<std::string_view> outputs) const;
    /// Notes each of these options that was given, though it does nothing `when`: "without --calibrate".
    void noteUnused(const std::vector<Option>& options, std::string_view when) const;

    /// Shown on a terminal, and stopped by Ctrl+C.
    const Progress& progress() const { return progress_; }

private:
    std::map<std::string, std::vector<std::string>, std::less<>> values_;
    Progress progress_;
};

/// Every command also takes --json and --threads. It fails by throwing: main turns the error into the exit code.
struct Command {
    std::string name, summary;
    std::vector<Option> options;
    std::function<void(const Arguments&)> run;
    std::vector<std::string> examples = {};  // for --help, each without the program's name
};

/// For a set of options that several commands share.
std::vector<Option> underHeading(const std::string& heading, std::vector<Option> options);

/// Adds a set of options that several commands share.
std::vector<Option> operator+(std::vector<Option> own, const std::vector<Option>& shared);

}  // namespace swarf::cli
