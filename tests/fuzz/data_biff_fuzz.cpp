#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "tests/fuzz/table_files.h"

namespace {

constexpr std::size_t kSectorBytes = 512, kMostStreamSectors = 126;
constexpr std::uint32_t kEndOfChain = 0xFFFFFFFE;

/// The least container of [MS-CFB]: a header, the table of sectors, the directory, then the stream "Workbook".
std::string inCompoundFile(std::string_view stream) {
    constexpr std::size_t kTable = kSectorBytes, kRoot = 2 * kSectorBytes, kEntry = kRoot + 128;
    std::string file(3 * kSectorBytes, '\0');
    const auto put = [&file](std::size_t offset, std::uint32_t value) {
        for (unsigned byte = 0; byte < 4; ++byte) file[offset + byte] = static_cast<char>(value >> (8 * byte));
    };
    put(0, 0xE011CFD0);
    put(30, 9);  // sectors of 2^9 bytes
    put(44, 1);  // of which the table takes one
    put(48, 1);  // the directory's sector
    const std::size_t last_sector = 2 + stream.size() / kSectorBytes;
    for (std::size_t sector = 1; sector <= last_sector; ++sector) {
        put(kTable + 4 * sector, sector == 1 || sector == last_sector ? kEndOfChain : sector + 1);
    }
    put(kRoot + 76, 1);  // its child
    for (std::size_t at = kEntry; const char letter : std::string_view("Workbook")) {
        file[at] = letter;
        at += 2;
    }
    put(kEntry + 116, 2);
    put(kEntry + 120, stream.size());
    file.append(stream).resize((last_sector + 2) * kSectorBytes);
    return file;
}

}  // namespace

// A byte more or less would shift every sector of an .xls file, so the input is the records inside it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size >= kMostStreamSectors * kSectorBytes) return 0;
    swarf::test::fuzzTableFile(inCompoundFile({reinterpret_cast<const char*>(data), size}));
    return 0;
}
