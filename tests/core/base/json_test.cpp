#include "core/base/json.h"

#include <nlohmann/json.hpp>

#include "tests/support/errors.h"

namespace swarf::test {

TEST(Json, BadSyntaxNamesTheLine) {
    EXPECT_THAT(errorOf([] { parseJson("{\n  \"a\": 1,\n}", "job.json"); }), mentions("job.json: line 3, column 1"));
    EXPECT_THAT(errorOf([] { parseJson("[1e999]", "job.json"); }), mentions("job.json: line 1"));
    EXPECT_THAT(errorOf([] { parseJson(" ", "job.json"); }), mentions("is empty"));
    EXPECT_THAT(errorOf([] { parseJson("Speed,Feed\n1,2", "log.csv"); }), mentions("log.csv: is not a JSON file"));
}

TEST(Json, TwinKeysAndDeepNestingAreRefused) {
    EXPECT_THAT(errorOf([] { parseJson(R"({"a": 1, "b": {"a": 2}, "a": 3})", "j"); }), mentions("\"a\"", "twice"));
    EXPECT_THAT(errorOf([] { parseJson(std::string(1'000'000, '['), "j"); }), mentions("limit of 64 levels"));
}

TEST(Json, FormattedTextReadsBackExactly) {
    const Json json = {
        {"a", {0.1, 1.0 / 3, 1e-300}}, {"b", {{{"µ\"", nullptr}}, Json::array()}}, {"c", Json::object()}};
    EXPECT_EQ(parseJson(formatJson(json), "j"), json);
}

TEST(JsonView, ComplaintsNameThePlace) {
    const Json json = Json::parse(R"({"format": 2, "holes": [{"depth_mm": 1}, {"depth": -3}], "rpm": [1, "x"]})");
    const JsonView job(json, "job.json");
    const JsonView hole = job["holes"].items()[1];
    EXPECT_EQ(errorOf([&] { hole["depth"].positive(); }), "job.json: holes[2].depth: must be above 0, not -3");
    EXPECT_THAT(errorOf([&] { hole.allowKeys({"count", "depth_mm"}); }), mentions("did you mean \"depth_mm\""));
    EXPECT_THAT(errorOf([&] { hole["count"]; }), mentions("holes[2]", "\"count\" is missing"));
    EXPECT_THAT(errorOf([&] { job["rpm"].numbers(); }), mentions("rpm[2]", "the text \"x\""));
    EXPECT_THAT(errorOf([&] { job.formatNumber("job", 1); }), mentions("job format 2", "newer Swarf"));
    EXPECT_EQ(job.formatNumber("job", 2), 2);
}

}  // namespace swarf::test
