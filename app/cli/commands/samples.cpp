#include "core/base/samples.h"

#include <nlohmann/json.hpp>

#include "app/cli/command.h"
#include "app/cli/output.h"
#include "core/base/files.h"

namespace swarf::cli {
namespace {

void copySamples(const std::filesystem::path& folder) {
    std::error_code reported_by_write;
    std::filesystem::create_directories(folder, reported_by_write);
    for (const Sample& sample : samples()) {
        if (std::filesystem::exists(folder / pathFromText(sample.name))) {
            warn(fmt::format("{} is there already and was left alone", pathText(folder / pathFromText(sample.name))));
        } else {
            writeFile(folder / pathFromText(sample.name), sample.text);
        }
    }
}

void runSamples(const Arguments& arguments) {
    if (arguments.has("--out")) copySamples(arguments.path("--out"));
    Json list = Json::array();
    std::vector<std::vector<std::string>> rows;
    for (const Sample& sample : samples()) {
        rows.push_back({pathText(samplePath(sample.name)), std::string(sampleCredit(sample.name))});
        list.push_back({{"path", rows.back()[0]}, {"credit", rows.back()[1]}});
    }
    if (arguments.json()) return printJson({{"samples", list}});
    printTable({"Path", "Credit"}, rows);
}

}  // namespace

Command samplesCommand() {
    return {"samples", "List the built-in tables and jobs", {{"--out", "Copy them into this folder"}}, runSamples};
}

}  // namespace swarf::cli
