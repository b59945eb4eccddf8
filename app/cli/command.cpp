#include "app/cli/command.h"

#include <cmath>
#include <filesystem>

#include "app/cli/output.h"
#include "core/base/files.h"
#include "core/base/text.h"

namespace swarf::cli {

std::vector<std::pair<std::size_t, std::size_t>> numberRanges(std::string_view flag, std::string_view text,
                                                              std::string_view noun, std::size_t greatest) {
    std::vector<std::pair<std::size_t, std::size_t>> ranges;
    for (const std::string& part : split(text, ',')) {
        const std::vector<std::string> ends = split(part, '-');
        const double first = parseNumber(trim(ends.front())).value_or(0),
                     last = parseNumber(trim(ends.back())).value_or(0);
        if (ends.size() > 2 || first < 1 || last < first || first != std::floor(first) || last != std::floor(last)) {
            throw UsageError(fmt::format("{} takes {} numbers from 1 and rising ranges, as in 1-8,10, not {}", flag,
                                         noun, inQuotes(part)));
        }
        if (last > static_cast<double>(greatest))
            throw UsageError(fmt::format("{} takes {} numbers up to {}, not {}", flag, noun, greatest, inQuotes(part)));
        ranges.emplace_back(first, last);
    }
    return ranges;
}

std::string Arguments::text(std::string_view name, std::string_view fallback) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::string(fallback) : found->second.back();
}

std::optional<double> Arguments::number(std::string_view name) const {
    if (!has(name)) return std::nullopt;
    const std::optional<double> value = parseNumber(text(name));
    if (!value) throw UsageError(fmt::format("{} takes a number such as 0.5, not {}", name, inQuotes(text(name))));
    return value;
}

std::optional<double> Arguments::number(std::string_view name, double least, double greatest) const {
    const std::optional<double> value = number(name);
    if (value && (*value < least || *value > greatest)) {
        throw UsageError(
            fmt::format("{} takes a number from {} to {}, not {}", name, least, greatest, inQuotes(text(name))));
    }
    return value;
}

std::optional<double> Arguments::positive(std::string_view name) const {
    const std::optional<double> value = number(name);
    if (value && *value <= 0)
        throw UsageError(fmt::format("{} takes a number above 0, not {}", name, inQuotes(text(name))));
    return value;
}

std::optional<std::int64_t> Arguments::integer(std::string_view name, std::int64_t least, std::int64_t greatest) const {
    if (!has(name)) return std::nullopt;
    const std::optional<double> value = parseNumber(text(name));
    if (!value || *value != std::floor(*value) || *value < static_cast<double>(least) ||
        *value > static_cast<double>(greatest) || *value >= 0x1p63) {
        throw UsageError(
            fmt::format("{} takes a whole number from {} to {}, not {}", name, least, greatest, inQuotes(text(name))));
    }
    return static_cast<std::int64_t>(*value);
}

std::vector<std::string> Arguments::all(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::vector<std::string>{} : found->second;
}

std::vector<std::string> Arguments::list(std::string_view name) const {
    std::vector<std::string> parts;
    for (const std::string& value : all(name)) {
        int open_brackets = 0;
        std::string part;
        for (const char letter : value) {
            if (letter == '(' || letter == '[') ++open_brackets;
            if ((letter == ')' || letter == ']') && open_brackets > 0) --open_brackets;
            if (letter == ',' && open_brackets == 0) {
                parts.emplace_back(trim(std::exchange(part, {})));
            } else {
                part += letter;
            }
        }
        parts.emplace_back(trim(part));
    }
    std::erase(parts, "");
    if (parts.empty() && has(name))
        throw UsageError(fmt::format("{} takes a list such as A,B, and this one is empty", name));
    return parts;
}

std::vector<std::pair<std::string, std::string>> Arguments::pairs(std::string_view name) const {
    std::vector<std::pair<std::string, std::string>> found;
    for (const std::string& given : all(name)) {
        const std::size_t equals = given.find('=', 1);  // a column's name may start with one
        if (equals == std::string::npos) {
            throw UsageError(fmt::format("{} takes name=value, not {}", name, inQuotes(given)));
        }
        found.emplace_back(trim(given.substr(0, equals)), trim(given.substr(equals + 1)));
    }
    return found;
}

void Arguments::protectInputs(std::initializer_list<std::string_view> inputs,
                              std::initializer_list<std::string_view> outputs) const {
    std::map<std::filesystem::path, std::string_view> written;
    for (const std::string_view output : outputs) {
        if (!has(output)) continue;
        const auto [earlier, is_new] =
            written.emplace(std::filesystem::absolute(path(output)).lexically_normal(), output);
        if (!is_new)
            throw UsageError(fmt::format("{} and {} name one file; give each its own", earlier->second, output));
        for (const std::string_view input : inputs) {
            for (const std::string& file : all(input)) refuseToOverwrite(pathFromText(file), path(output));
        }
    }
}

void Arguments::noteUnused(const std::vector<Option>& options, std::string_view when) const {
    for (const Option& option : options) {
        if (has(option.name)) warn(fmt::format("{} has no effect {}", option.name, when));
    }
}

std::vector<Option> underHeading(const std::string& heading, std::vector<Option> options) {
    for (Option& option : options) option.heading = heading;
    return options;
}

std::vector<Option> operator+(std::vector<Option> own, const std::vector<Option>& shared) {
    own.insert(own.end(), shared.begin(), shared.end());
    return own;
}

}  // namespace swarf::cli
