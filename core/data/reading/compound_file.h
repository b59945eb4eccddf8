#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace swarf::reading {

/// Little-endian fields, in order. Reading past the end throws InputError that calls the file damaged.
class ByteReader {
public:
    ByteReader(std::string_view bytes, const std::string& file_name) : bytes_(bytes), file_name_(&file_name) {}

    std::size_t left() const { return bytes_.size(); }
    std::string_view take(std::size_t count);
    ByteReader& skip(std::size_t count);
    /// An unsigned number of `size` bytes.
    std::uint64_t number(std::size_t size);

private:
    std::string_view bytes_;
    const std::string* file_name_;
};

/// A stream of the container that an .xls file is ([MS-CFB]), by its ASCII name. Nothing if there is no such stream.
std::optional<std::string> readCompoundStream(std::string_view bytes, std::string_view stream,
                                              const std::string& file_name);

}  // namespace swarf::reading
