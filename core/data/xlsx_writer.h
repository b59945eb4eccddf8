#pragma once

#include <functional>
#include <string>

struct lxw_workbook;

namespace swarf {

/// The bytes of an .xlsx file that `fill` writes with libxlsxwriter. It returns an lxw_error. Throws InputError.
std::string makeWorkbook(const std::function<int(lxw_workbook*)>& fill);

}  // namespace swarf
