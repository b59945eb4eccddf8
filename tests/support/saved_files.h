#pragma once

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

#include "core/base/json.h"
#include "tests/support/paths.h"

namespace swarf::test {

/// The files of one kind, such as "plan", that the releases saved.
inline std::vector<std::filesystem::path> releasedFiles(const std::string& kind) {
    std::vector<std::filesystem::path> found;
    for (const auto& release : std::filesystem::directory_iterator(sourcePath("tests/data/formats"))) {
        if (!release.is_directory()) continue;
        for (const auto& file : std::filesystem::directory_iterator(release)) {
            if (readJsonFile(file).value("swarf", "") == kind) found.push_back(file);
        }
    }
    EXPECT_FALSE(found.empty()) << "no release has left a file of the kind " << kind;
    std::ranges::sort(found);
    return found;
}

/// Every value of `then` must be at its place in `now`, which may have more keys. Numbers may differ by `share`.
inline void expectKept(const Json& then, const Json& now, const std::string& place, double share = 0) {
    if (then.is_object() && now.is_object()) {
        for (const auto& [key, value] : then.items()) {
            const std::string inner = std::string(place).append(".").append(key);
            if (!now.contains(key)) {
                ADD_FAILURE() << inner << " is lost";
            } else if (key != "format" && key != "checksum") {  // these describe the file that is written
                expectKept(value, now[key], inner, share);
            }
        }
    } else if (then.is_array() && now.is_array()) {
        ASSERT_EQ(now.size(), then.size()) << place;
        for (std::size_t i = 0; i < then.size(); ++i)
            expectKept(then[i], now[i], place + "[" + std::to_string(i) + "]", share);
    } else if (then.is_number() && now.is_number()) {
        EXPECT_NEAR(now.get<double>(), then.get<double>(), share * std::abs(then.get<double>())) << place;
    } else {
        EXPECT_EQ(now.dump(), then.dump()) << place;
    }
}

}  // namespace swarf::test
