#include "core/models/model_json.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cstdint>

#include "core/base/error.h"
#include "core/base/text.h"

namespace swarf::models {

Json matrixToJson(const Matrix& matrix) {
    Json rows = Json::array();
    for (std::size_t i = 0; i < matrix.rows(); ++i)
        rows.push_back(std::vector(matrix.row(i).begin(), matrix.row(i).end()));
    return rows;
}

Matrix matrixFromJson(const JsonView& json, std::size_t columns, std::size_t max_rows) {
    const std::vector<JsonView> rows = json.items();
    if (rows.size() > max_rows) json.fail(fmt::format("must have at most {}", counted(max_rows, "row")));
    Matrix matrix(0, columns);
    for (const JsonView& row : rows) matrix.appendRow(numbersFromJson(row, columns));
    return matrix;
}

std::vector<double> numbersFromJson(const JsonView& json, std::size_t count) {
    std::vector<double> numbers = json.numbers();
    if (numbers.size() != count)
        json.fail(fmt::format("must have {}, not {}", counted(count, "number"), numbers.size()));
    return numbers;
}

std::vector<double> positivesFromJson(const JsonView& json, std::size_t count) {
    std::vector<double> numbers = numbersFromJson(json, count);
    if (std::ranges::any_of(numbers, [](double number) { return number <= 0; })) json.fail("must all be above 0");
    return numbers;
}

Json rowsToJson(const std::vector<std::size_t>& rows) {
    Json list = Json::array();
    for (const std::size_t row : rows) list.push_back(row + 1);
    return list;
}

std::vector<std::size_t> rowsFromJson(const JsonView& json) {
    std::vector<std::size_t> rows;
    for (const JsonView& item : json.items()) rows.push_back(countFromJson(item, 1) - 1);
    return rows;
}

std::size_t countFromJson(const JsonView& json, std::size_t least, std::size_t greatest) {
    return static_cast<std::size_t>(
        json.integer(static_cast<std::int64_t>(least), static_cast<std::int64_t>(greatest)));
}

}  // namespace swarf::models
