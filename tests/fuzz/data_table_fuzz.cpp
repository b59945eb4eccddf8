#include <cstddef>
#include <cstdint>

#include "tests/fuzz/table_files.h"

// Text, and the container of an .xls file. The size picks the options, so that a seed is a plain file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    swarf::ImportOptions options{.accept_suggested_units = size % 2 == 0};
    if (size % 7 == 0) options.header_lines = size / 7 % 4;
    if (size % 11 == 0) options.first_line = 1 + size / 11 % 3;
    if (size % 13 == 0) options.last_line = 1 + size / 13 % 9;
    if (size % 17 == 0) options.decimal_mark = ',';
    if (size % 19 == 0) options.separator = ' ';
    swarf::test::fuzzTableFile({reinterpret_cast<const char*>(data), size}, options);
    return 0;
}
