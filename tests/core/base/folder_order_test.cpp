#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/support/paths.h"

namespace swarf::test {
namespace {

/// As in docs/architecture.md: a folder uses only those before it.
const std::vector<std::string> kFolderOrder{
    "core/base",   "core/numerics", "core/data",    "core/models",  "core/analysis", "core/signal",  "core/mechanics",
    "core/gcode",  "core/holes",    "core/machine", "core/process", "core/job",      "core/solvers", "core/nc",
    "core/report", "core/project",  "ui/widgets",   "ui/plots",     "ui/document",   "ui/forms",     "ui/report",
    "ui/pages",    "ui/shell",      "app/cli",      "app/window"};

/// Why `file` may not include `header`, or nothing. Both are paths from the project's root.
std::string breachOf(const std::string& file, const std::string& header) {
    const std::vector<std::string> own = split(file, '/'), other = split(header, '/');
    if (other.size() < 3) return {};  // not one of ours
    const auto place = [](const std::vector<std::string>& parts) {
        return std::ranges::find(kFolderOrder, parts[0] + "/" + parts[1]);
    };
    if (place(own) == kFolderOrder.end() || place(other) == kFolderOrder.end()) return "a folder has no place";
    if (place(other) > place(own)) return "it uses a later folder";
    if (own[1] == "pages" && other[1] == "pages" && own[2] != other[2]) return "a page uses another";
    if ((own[1] == "nc" || own[1] == "report") && other[1] == "solvers") return "writing needs a plan, and no solver";
    return {};
}

}  // namespace

TEST(FolderOrder, CatchesEachKindOfBreach) {
    EXPECT_EQ(breachOf("core/job/plan.h", "core/base/json.h"), "");
    EXPECT_NE(breachOf("core/job/plan.h", "core/solvers/exact.h"), "");
    EXPECT_NE(breachOf("core/nc/rounding.h", "core/solvers/exact.h"), "");
    EXPECT_NE(breachOf("ui/pages/wear/wear_page.h", "ui/pages/holes/holes_page.h"), "");
    EXPECT_NE(breachOf("ui/extras/thing.h", "core/base/json.h"), "");
}

TEST(FolderOrder, HoldsForEveryIncludeAndCoreHasNoQt) {
    std::size_t includes = 0;
    for (const char* top : {"core", "ui", "app"}) {
        for (const auto& entry : std::filesystem::recursive_directory_iterator(sourcePath(top))) {
            if (entry.path().extension() != ".h" && entry.path().extension() != ".cpp") continue;
            const std::string file = (top / entry.path().lexically_relative(sourcePath(top))).generic_string();
            for (const std::string& line : split(readFile(entry), '\n')) {
                EXPECT_FALSE(file.starts_with("core/") && line.starts_with("#include <Q")) << file << ": " << line;
                if (!line.starts_with("#include \"")) continue;
                EXPECT_EQ(breachOf(file, split(line, '"').at(1)), "") << file << ": " << line;
                ++includes;
            }
        }
    }
    EXPECT_GT(includes, 1000U);
}

}  // namespace swarf::test
