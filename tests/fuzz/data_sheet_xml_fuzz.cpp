#include <zip.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "tests/fuzz/table_files.h"

namespace {

std::string storedInZip(const std::vector<std::string>& parts) {
    zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(memory);
    zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
    for (const std::string& part : parts) {
        const std::size_t xml = part.find('\n') + 1;
        if (xml < 2) continue;
        zip_source_t* source = zip_source_buffer(archive, part.data() + xml, part.size() - xml, 0);
        const zip_int64_t index = zip_file_add(archive, part.substr(0, xml - 1).c_str(), source, 0);
        if (index < 0) zip_source_free(source);
        if (index >= 0) zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    }
    if (zip_close(archive) != 0) zip_discard(archive);
    std::string packed;
    std::array<char, 4096> block{};
    zip_source_open(memory);
    for (zip_int64_t size = 0; (size = zip_source_read(memory, block.data(), block.size())) > 0;)
        packed.append(block.data(), size);
    zip_source_close(memory);
    zip_source_free(memory);
    return packed;
}

}  // namespace

// A changed zip fails its checksum, so the input is what an .xlsx or .ods file holds: parts divided by form feeds, each
// with its name on its first line.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::vector<std::string> parts = swarf::split({reinterpret_cast<const char*>(data), size}, '\f');
    swarf::test::fuzzTableFile(storedInZip(parts));
    return 0;
}
