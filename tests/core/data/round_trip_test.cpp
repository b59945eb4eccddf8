#include <gmock/gmock.h>
#include <iconv.h>
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/random.h"
#include "core/data/table_json.h"
#include "core/data/table_writer.h"
#include "tests/core/data/table_text.h"

// Random tables are written in every form, and must read back as they were.
namespace swarf::test {
namespace {

template <class T>
T anyOf(Random& random, const std::vector<T>& choices) {
    return choices[random.below(choices.size())];
}

/// The first column counts the rows, as nearly every real table's does.
Table randomTable(Random& random) {
    std::vector<Column> pool = {{"Speed", "rpm"},     {"Feed", "mm/rev"},     {"Feed", "mm/min"}, {"Ra", "µm"},
                                {"Point angle", "°"}, {"Thrust", "N"},        {"Hole #"},         {"Größe; roh"},
                                {"a, \"b\""},         {"Torque (as printed)"}};
    random.shuffle(pool);
    const std::size_t rows = 2 + random.below(20);
    Table table{.columns = {{"Run"}}};
    for (std::size_t row = 0; row < rows; ++row) table.columns[0].numbers.push_back(static_cast<double>(row + 1));
    for (std::size_t count = 1 + random.below(6); count > 0; --count) {
        Column& column = table.columns.emplace_back(pool[count]);
        column.numbers.assign(rows, kMissing);
        const bool words = column.unit.empty() && random.below(2) == 0;
        const double span = std::pow(10, random.below(7));
        const double steps = std::pow(10, random.below(5));
        for (std::size_t row = 0; row < rows; ++row) {
            if (random.below(10) == 0) continue;
            if (words) {
                column.setText(row, anyOf<std::string>(random, {"dry", "Al 6061", "a;b", "x, y", "two\nlines",
                                                                "1/4\" drill", "=cmd()", "<b>"}));
            } else {
                column.numbers[row] = std::round(random.uniform(-0.2, 1) * span * steps) / steps + 0.0;
            }
        }
    }
    return table;
}

struct TextStyle {
    char separator, decimal_mark;
    std::string group_mark, line_end, missing, encoding;
    bool units_row, title, quote_all, summary;
};

TextStyle randomStyle(Random& random) {
    const char mark = anyOf<char>(random, {'.', ','});
    const auto flag = [&random] { return random.below(3) == 0; };
    return {anyOf<char>(random, {',', ';', '\t', '|'}),
            mark,
            anyOf<std::string>(random, {"", "", "\u00A0", "'", mark == '.' ? "," : "."}),
            anyOf<std::string>(random, {"\n", "\r\n", "\r"}),
            anyOf<std::string>(random, {"", "na", "-", "#DIV/0!"}),
            anyOf<std::string>(random, {"UTF-8", "UTF-16", "UTF-16BE", "WINDOWS-1252", "CP850"}),
            flag(),
            flag(),
            flag(),
            flag()};
}

std::string spelled(double value, const TextStyle& style) {
    std::string text = formatNumber(value, 12);
    const std::size_t point = std::min(text.find('.'), text.size());
    if (point < text.size()) text[point] = style.decimal_mark;
    for (std::size_t at = point; at > (value < 0 ? 4U : 3U);) text.insert(at -= 3, style.group_mark);
    return text;
}

std::string encoded(std::string text, const std::string& encoding) {
    std::string bytes(text.size() * 2 + 2, '\0');
    char* in = text.data();
    char* out = bytes.data();
    std::size_t in_left = text.size();
    std::size_t out_left = bytes.size();
    iconv_t converter = iconv_open(encoding.c_str(), "UTF-8");
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    return bytes.substr(0, bytes.size() - out_left);
}

std::string written(const Table& table, const TextStyle& style) {
    std::string text = style.title ? "Drilling trials" + style.line_end + style.line_end : "";
    const auto add_line = [&](const auto& cell_of) {
        std::vector<std::string> fields;
        for (const Column& column : table.columns) {
            const std::string cell = cell_of(column);
            const bool quoted =
                style.quote_all || cell.find_first_of(std::string("\"\n") + style.separator) != std::string::npos;
            fields.push_back(quoted ? '"' + join(split(cell, '"'), "\"\"") + '"' : cell);
        }
        text += join(fields, {&style.separator, 1}) + style.line_end;
    };
    add_line([&](const Column& column) { return style.units_row ? column.name : column.header(); });
    if (style.units_row) add_line([](const Column& column) { return column.unit; });
    for (std::size_t row = 0; row < table.rowCount(); ++row) {
        add_line([&](const Column& column) {
            return column.hasText(row)     ? column.texts[row]
                   : column.isMissing(row) ? style.missing
                                           : spelled(column.numbers[row], style);
        });
    }
    if (style.summary)
        add_line([](const Column& column) -> std::string { return column.name == "Run" ? "Total" : "7"; });
    return encoded(text, style.encoding);
}

}  // namespace

TEST(RoundTrip, TextInAnyStyleIsReadRightOrItsDoubtIsTold) {
    constexpr int kTables = 3000;
    int asked = 0;
    for (int seed = 0; seed < kTables; ++seed) {
        Random random(seed);
        const Table table = randomTable(random);
        const TextStyle style = randomStyle(random);
        const std::string bytes = written(table, style);
        SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, bytes));
        ASSERT_EQ(outline(tableOf(bytes, {.decimal_mark = style.decimal_mark})), outline(table));
        // With no fraction to show the mark, "1.200" between commas may well be 1.2.
        if (style.separator == ',' && style.group_mark == "." && outline(table).find('.') == std::string::npos)
            continue;
        std::string told;
        try {
            const Table read = tableOf(bytes);
            if (outline(read) == outline(table)) continue;
            told = notesOf(read);
        } catch (const InputError& error) {
            told = error.what();
        }
        ASSERT_THAT(told, testing::AnyOf(testing::HasSubstr("--decimal"), testing::HasSubstr("is not a number")));
        ++asked;
    }
    RecordProperty("in_doubt", asked);
    EXPECT_LT(asked, kTables / 20);
}

TEST(RoundTrip, WhatSwarfWritesReadsBackExactly) {
    for (int seed = 0; seed < 300; ++seed) {
        Random random(seed);
        const Table table = randomTable(random);
        SCOPED_TRACE(fmt::format("seed {}", seed));
        ASSERT_EQ(outline(tableOf(toCsv(table))), outline(table));
        ASSERT_EQ(outline(tableOf(toCsv(table, '\t'), {.decimal_mark = '.'})), outline(table));
        const Json json = parseJson(formatJson(toJson(table)), "table.json");
        ASSERT_EQ(fingerprint(tableFromJson({json, "table.json"})), fingerprint(table));
        if (seed % 5 == 0) {
            ASSERT_EQ(outline(tableOf(toXlsx({&table, 1}))), outline(table));
        }
    }
}

}  // namespace swarf::test
