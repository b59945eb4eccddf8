#include "core/process/response.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/data/header.h"

namespace swarf {
namespace {

template <class Row>
const Row* rowNamed(std::span<const Row> rows, std::string_view name) {
    const auto found = std::ranges::find_if(rows, [&](const Row& row) { return equalsIgnoringCase(row.name, name); });
    return found == rows.end() ? nullptr : &*found;
}

}  // namespace

const UsualResponse* usualResponse(std::size_t slot) {
    const auto found = std::ranges::find(kUsualResponses, slot, &UsualResponse::slot);
    return found == kUsualResponses.end() ? nullptr : &*found;
}

const UsualResponse* usualResponse(std::string_view name) { return rowNamed<UsualResponse>(kUsualResponses, name); }

const Response* findResponse(std::span<const Response> responses, std::string_view name) {
    const Response* exact = rowNamed(responses, name);
    return exact != nullptr ? exact : rowNamed(responses, splitHeader(name).name);
}

void ResponseLimit::tighten(const ResponseLimit& other) {
    if (other.least) least = std::max(least.value_or(*other.least), *other.least);
    if (other.greatest) greatest = std::min(greatest.value_or(*other.greatest), *other.greatest);
}

}  // namespace swarf
