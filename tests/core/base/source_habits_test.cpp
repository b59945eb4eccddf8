#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "core/base/files.h"
#include "core/base/message.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

/// The name and the text of each source of the product.
std::vector<std::pair<std::string, std::string>> productSources() {
    std::vector<std::pair<std::string, std::string>> sources;
    for (const char* top : {"core", "ui", "app"}) {
        for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath(top))) {
            if (entry.path().extension() == ".cpp" || entry.path().extension() == ".h")
                sources.emplace_back(entry.path().generic_string(), readFile(entry.path()));
        }
    }
    EXPECT_GT(sources.size(), 100);
    return sources;
}

// A conversion that the compiler makes in silence cannot be seen from here.
TEST(SourceHabits, OnlyOnePairOfFunctionsTurnsPathsToTextAndBack) {
    for (const auto& [name, text] : productSources()) {
        if (name.ends_with("core/base/files.cpp")) continue;
        for (const char* call : {".native()", ".string()", ">native()", ">string()", "generic_string()", "u8string()",
                                 "wstring()", "u8path(", "filesystem::path("}) {
            EXPECT_EQ(text.find(call), std::string::npos) << name << ": use pathText or pathFromText for " << call;
        }
    }
}

TEST(SourceHabits, TheWindowHasANameForEachOptionOfAMessage) {
    const std::string opening = "OptionName(\"";
    std::size_t checked = 0;
    for (const auto& [name, text] : productSources()) {
        if (name.find("/core/") == std::string::npos) continue;
        for (std::size_t at = 0; (at = text.find(opening + "--", at)) != std::string::npos;) {
            at += opening.size();
            const std::size_t end = text.find("\")", at);
            const std::string flag = text.substr(at, end - at);
            // The window leaves out an aside, and the whole of the note on repeated holes.
            if (text.substr(end, 12) == "\").asAside()" || flag == "--unique") continue;
            EXPECT_NE(fieldOfOption(flag), "") << name << ": " << flag;
            ++checked;
        }
    }
    EXPECT_GT(checked, 20);
}

}  // namespace
}  // namespace swarf::test
