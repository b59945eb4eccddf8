// A script written against a release keeps working, and whatever a release saved opens whole. The records come from
// tools/record-release. These tests use only the command line, so that no change of the code need change them.
#include <nlohmann/json.hpp>

#include <map>
#include <regex>
#include <set>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/support/errors.h"
#include "tests/support/linuxcnc.h"
#include "tests/support/program.h"
#include "tests/support/saved_files.h"

namespace swarf::test {
namespace {

/// By the release's name.
std::map<std::string, Json> releaseRecords() {
    std::map<std::string, Json> records;
    for (const auto& file : std::filesystem::directory_iterator(sourcePath("tests/data/releases"))) {
        if (file.path().extension() == ".json") records[file.path().stem()] = readJsonFile(file);
    }
    EXPECT_FALSE(records.empty());
    return records;
}

/// From what the help prints after the name of a flag, such as "mm|inch REQUIRED" or "VALUE ...".
struct FlagForm {
    bool required = false, repeats = false;
    std::vector<std::string> choices;  // just "VALUE" if it takes any, and none if it takes no value

    explicit FlagForm(const std::string& text) {
        for (const std::string& word : split(text, ' ')) {
            required |= word == "REQUIRED";
            repeats |= word == "...";
            if (!word.empty() && word != "REQUIRED" && word != "...") choices = split(word, '|');
        }
    }
};

/// With the positional arguments, whose names are in capitals.
std::map<std::string, FlagForm> flagsInHelp(const std::string& command) {
    static const std::regex kFlagLine(R"(^  (--[a-z0-9-]+|[A-Z]+) ?((\S+ )?(REQUIRED|\.\.\.)|\S*))");
    std::map<std::string, FlagForm> flags;
    for (const std::string& line : split(runCli({command, "--help"}).out, '\n')) {
        if (std::smatch match; std::regex_search(line, match, kFlagLine)) flags.emplace(match[1], match[2].str());
    }
    return flags;
}

void expectStillTakes(const FlagForm& now, const FlagForm& then) {
    EXPECT_EQ(now.choices.empty(), then.choices.empty());
    EXPECT_TRUE(now.repeats || !then.repeats);
    if (now.choices != std::vector<std::string>{"VALUE"}) {
        EXPECT_THAT(now.choices, testing::IsSupersetOf(then.choices));
    }
}

TEST(ReleasedCommands, KeepTheirFlagsAndChoicesAndRequireNoMore) {
    for (const auto& [release, record] : releaseRecords()) {
        for (const auto& [command, recorded] : record["flags"].items()) {
            const std::map<std::string, FlagForm> flags = flagsInHelp(command);
            for (const auto& [flag, form] : recorded.items()) {
                SCOPED_TRACE(join({release, command, flag}, " "));
                ASSERT_TRUE(flags.contains(flag));
                expectStillTakes(flags.at(flag), FlagForm(form));
            }
            for (const auto& [flag, form] : flags)
                EXPECT_TRUE(!form.required || FlagForm(recorded.value(flag, "")).required) << command << " " << flag;
        }
    }
}

TEST(ReleasedCommands, AcceptEveryFlag) {
    for (const auto& [release, record] : releaseRecords()) {
        for (const auto& [command, recorded] : record["flags"].items()) {
            std::vector<std::string> words{command};
            for (const auto& [flag, text] : recorded.items()) {
                if (!flag.starts_with("--")) continue;
                words.push_back(flag);
                if (const FlagForm form(text); !form.choices.empty()) words.push_back(form.choices.front());
            }
            // The first flag that is not known is the one named, and nothing is run.
            words.emplace_back("--last-of-all");
            EXPECT_THAT(runCli(words).err, mentions("has no flag \"--last-of-all\"")) << release;
        }
    }
}

using TypesByPath = std::map<std::string, std::set<std::string>>;

/// A path is such as ".holes[].rpm".
void addTypes(const Json& json, const std::string& path, TypesByPath& types) {
    types[path].insert(json.type_name());
    if (!json.is_structured()) return;
    for (const auto& [key, value] : json.items())
        addTypes(value, json.is_array() ? path + "[]" : join({path, key}, "."), types);
}

void expectSameTypes(const Json& recorded, const Json& printed) {
    // The manual gives these as a number or null, and which it is depends on the solver.
    const std::set<std::string> number_or_null{".gap", ".settings_cost_s"};
    static const std::regex kRemark(R"(\.(notes|warnings|cautions)\[\]$)");
    TypesByPath types;
    addTypes(printed, "", types);
    for (const auto& [path, then] : recorded.items()) {
        if (!types.contains(path)) {
            EXPECT_TRUE(std::regex_search(path, kRemark)) << path << " is gone";  // there may be no remark to make
            continue;
        }
        const std::string allowed = number_or_null.contains(path) ? "number|null" : then.get<std::string>();
        EXPECT_THAT(types[path], testing::IsSubsetOf(split(allowed, '|'))) << path;
    }
}

/// Lays out the folder in which the runs of a release were recorded.
void copyInputsOf(const std::string& release, const TempDir& folder) {
    std::filesystem::copy(sourcePath("tests/data/releases/inputs"), folder.path());
    std::filesystem::copy(sourcePath("tests/data/formats") / release, folder.path());
    std::filesystem::create_directory(folder / "recordings");
    std::filesystem::copy(sourcePath("resources/samples/nine-holes-simulated.csv"), folder / "recordings");
}

TEST(ReleasedCommands, KeepTheirExitCodesKeysAndSavedModelsPredictions) {
    constexpr double kRoundingOnAnotherProcessor = 1e-8;
    for (const auto& [release, record] : releaseRecords()) {
        const TempDir folder;
        copyInputsOf(release, folder);
        for (const Json& run : record["runs"]) {
            SCOPED_TRACE(release + ": " + join(run["arguments"].get<std::vector<std::string>>(), " "));
            std::vector<std::string> words{"env", "-C", folder.path(), buildPath("swarf-cli")};
            words.insert(words.end(), run["arguments"].begin(), run["arguments"].end());
            words.emplace_back("--json");
            const ProgramResult result = runProgram(words);
            EXPECT_EQ(result.exit_code, run["exit_code"].get<int>()) << result.err;
            if (result.exit_code != 0 || !run.contains("types")) continue;
            const Json printed = Json::parse(result.out);
            expectSameTypes(run["types"], printed);
            if (run.contains("values")) expectKept(run["values"], printed, "", kRoundingOnAnotherProcessor);
        }
    }
}

class ReleasedFiles : public testing::Test {
protected:
    Json extracted(const std::filesystem::path& project, const Json& id) const {
        cliJson({"project", project, "--extract", id.dump(), "--out", out});
        return readJsonFile(out);
    }

    /// A model, job or plan is read and written again when it is taken out of a project.
    Json savedAgain(const std::string& kind, const Json& saved) const {
        Json project = Json::parse(
            R"({"swarf": "project", "format": 1, "settings": {}, "tables": [], "models": [], "jobs": [], "plans": []})");
        project[kind + "s"].push_back({{"id", 1}, {"name", "It"}, {"stamp", "0000000000000000"}, {kind, saved}});
        return extracted(folder.write("one.swarf", project.dump()), 1);
    }

    /// The numbers under one header of the plan's table.
    std::vector<double> exportedColumn(const std::string& header) const {
        const std::vector<std::string> lines = split(trim(readFile(out)), '\n'), headers = split(lines.at(0), ',');
        const std::size_t column = std::ranges::find(headers, header) - headers.begin();
        std::vector<double> numbers;
        for (std::size_t i = 1; i < lines.size(); ++i) numbers.push_back(std::stod(split(lines[i], ',').at(column)));
        return numbers;
    }

    TempDir folder;
    const std::string out = folder / "out.csv";
};

TEST_F(ReleasedFiles, ModelsJobsAndPlansOpenWhole) {
    for (const std::string kind : {"model", "job", "plan"}) {
        for (const std::filesystem::path& file : releasedFiles(kind)) {
            const Json saved = readJsonFile(file);
            expectKept(saved, savedAgain(kind, saved), file);
        }
    }
}

TEST_F(ReleasedFiles, MachinesOpenWhole) {
    Json job = readJsonFile(releasedFiles("job").at(0));
    for (const std::filesystem::path& file : releasedFiles("machine")) {
        job["machine"] = file.string();
        expectKept(readJsonFile(file), cliJson({"schedule", folder.write("job.json", job.dump())})["job"]["machine"],
                   file);
    }
}

TEST_F(ReleasedFiles, ForceModelsOpenWhole) {
    for (const auto& [kind, command] : {std::pair{"composite-drill", "drill-force"}, {"milling-model", "mill-force"}}) {
        for (const std::filesystem::path& file : releasedFiles(kind)) {
            cliJson({command, "--model", file, "--save", out});
            expectKept(readJsonFile(file), readJsonFile(out), file);
        }
    }
}

TEST_F(ReleasedFiles, ProjectsGiveUpEveryEntryWholeAndUpToDate) {
    for (const std::filesystem::path& file : releasedFiles("project")) {
        const Json project = readJsonFile(file);
        for (const std::string kind : {"model", "job", "plan"}) {
            for (const Json& entry : project[kind + "s"])
                expectKept(entry[kind], extracted(file, entry["id"]), file.string() + ": " + kind);
        }
    }
}

TEST_F(ReleasedFiles, PlansExportAsTablesInEitherUnit) {
    for (const std::filesystem::path& file : releasedFiles("plan")) {
        const Json holes = readJsonFile(file)["holes"];
        for (const auto& [units, header, unit_mm] :
             {std::tuple{"mm", "Feed (mm/min)", 1.0}, {"inch", "Feed (in/min)", 25.4}}) {
            cliJson({"export", file, "--as", "csv", "--units", units, "--out", out});
            const std::vector<double> speeds = exportedColumn("Speed (rpm)"), feeds = exportedColumn(header);
            ASSERT_EQ(speeds.size(), holes.size()) << file;
            for (std::size_t i = 0; i < holes.size(); ++i) {
                EXPECT_EQ(speeds[i], holes[i]["rpm"].get<double>()) << file;
                EXPECT_NEAR(feeds[i] * unit_mm, holes[i]["feed_mm_min"].get<double>(), 1e-6) << file;
            }
        }
    }
}

TEST_F(ReleasedFiles, PlansExportForEveryControlInEitherUnit) {
    for (const std::filesystem::path& file : releasedFiles("plan")) {
        const std::size_t holes = readJsonFile(file)["holes"].size();
        for (const char* control : {"linuxcnc", "fanuc", "haas", "grbl", "siemens", "heidenhain"}) {
            for (const char* units : {"mm", "inch"}) {
                SCOPED_TRACE(join({file, control, units}));
                EXPECT_EQ(cliJson({"export", file, "--as", control, "--units", units, "--out", out})["holes"], holes);
            }
        }
    }
}

TEST_F(ReleasedFiles, PlansRunAtTheSpeedsAndFeedsThatTheyHold) {
    SKIP_WITHOUT_LINUXCNC();
    constexpr double kFeedRounding = 1e-4;  // a program's feed has five significant digits
    for (const std::filesystem::path& file : releasedFiles("plan")) {
        const Json holes = readJsonFile(file)["holes"];
        for (const char* units : {"mm", "inch"}) {
            SCOPED_TRACE(join({file, units}));
            cliJson({"export", file, "--as", "linuxcnc", "--units", units, "--out", out});
            const CncRun run = runLinuxCnc(readFile(out));
            const std::vector<CncHole> drilled = run.holes();
            ASSERT_EQ(drilled.size(), holes.size()) << run.error;
            for (std::size_t i = 0; i < holes.size(); ++i) {
                EXPECT_EQ(drilled[i].rpm, holes[i]["rpm"].get<double>());
                EXPECT_NEAR(drilled[i].feed_mm_min / holes[i]["feed_mm_min"].get<double>(), 1, kFeedRounding);
            }
        }
    }
}

}  // namespace
}  // namespace swarf::test
