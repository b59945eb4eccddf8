#include "core/data/reading/compound_file.h"

#include <vector>

#include "core/base/text.h"
#include "core/data/reading/workbook.h"

namespace swarf::reading {
namespace {

constexpr std::uint64_t kLastRealSector = 0xFFFFFFFA;
constexpr std::size_t kMiniSectorBytes = 64, kDirectoryEntryBytes = 128, kHeaderBytes = 512, kSectorListStart = 76;

/// Sectors of one size, and the table that gives the next of each.
struct SectorSpace {
    std::string_view bytes;
    std::size_t sector_bytes;
    std::string next_sectors;
    const std::string& file_name;

    std::string_view sector(std::uint64_t index) const {
        if (index * sector_bytes >= bytes.size()) rejectDamaged(file_name, "it is cut short");
        return bytes.substr(index * sector_bytes, sector_bytes);
    }

    std::string chain(std::uint64_t index) const {
        std::string stream;
        for (; index <= kLastRealSector; index = ByteReader(next_sectors, file_name).skip(index * 4).number(4)) {
            stream += sector(index);
            if (stream.size() > bytes.size()) rejectDamaged(file_name, "its sectors run in a circle");
        }
        return stream;
    }
};

struct DirectoryEntry {
    std::string name;
    std::uint64_t left, right, child, start, size;
};

DirectoryEntry directoryEntry(std::string_view directory, std::uint64_t index, const std::string& file_name) {
    ByteReader fields(directory, file_name);
    const std::string_view wide_name = fields.skip(index * kDirectoryEntryBytes).take(64);
    std::string name;
    for (std::size_t at = 0; at < wide_name.size() && wide_name[at] != '\0'; at += 2) name += wide_name[at];
    fields.skip(4);
    return {name, fields.number(4), fields.number(4), fields.number(4), fields.skip(36).number(4), fields.number(4)};
}

/// Only among the root's own children: an embedded workbook has a stream of the same name.
std::optional<DirectoryEntry> findEntry(std::string_view directory, std::string_view name,
                                        const std::string& file_name) {
    std::vector<std::uint64_t> waiting = {directoryEntry(directory, 0, file_name).child};
    for (std::size_t visits = 0; !waiting.empty() && visits <= directory.size() / kDirectoryEntryBytes * 3; ++visits) {
        const std::uint64_t index = waiting.back();
        waiting.pop_back();
        if (index > kLastRealSector) continue;
        DirectoryEntry entry = directoryEntry(directory, index, file_name);
        if (equalsIgnoringCase(entry.name, name)) return entry;
        waiting.insert(waiting.end(), {entry.left, entry.right});
    }
    return std::nullopt;
}

/// The header lists the first 109 sectors of the table, and a chain of further lists has the rest.
void readSectorTable(std::string_view header, SectorSpace& space) {
    const std::uint64_t table_sectors = ByteReader(header, space.file_name).skip(44).number(4);
    if (table_sectors * space.sector_bytes > space.bytes.size()) rejectDamaged(space.file_name, "it is cut short");
    std::uint64_t next_list = ByteReader(header, space.file_name).skip(68).number(4);
    ByteReader list(header.substr(kSectorListStart), space.file_name);
    for (std::uint64_t i = 0; i < table_sectors; ++i) {
        if (list.left() == 0) {
            ByteReader further(space.sector(next_list), space.file_name);
            list = ByteReader(further.take(space.sector_bytes - 4), space.file_name);
            next_list = further.number(4);
        }
        space.next_sectors += space.sector(list.number(4));
    }
}

}  // namespace

std::string_view ByteReader::take(std::size_t count) {
    if (count > bytes_.size()) rejectDamaged(*file_name_, "a record is cut short");
    const std::string_view taken = bytes_.substr(0, count);
    bytes_.remove_prefix(count);
    return taken;
}

ByteReader& ByteReader::skip(std::size_t count) {
    take(count);
    return *this;
}

std::uint64_t ByteReader::number(std::size_t size) {
    std::uint64_t value = 0;
    for (unsigned shift = 0; const char byte : take(size)) {
        value |= std::uint64_t{static_cast<unsigned char>(byte)} << shift;
        shift += 8;
    }
    return value;
}

std::optional<std::string> readCompoundStream(std::string_view bytes, std::string_view stream,
                                              const std::string& file_name) {
    const std::string_view header = ByteReader(bytes, file_name).take(kHeaderBytes);
    const auto field = [&](std::size_t offset, std::size_t size) {
        return ByteReader(header, file_name).skip(offset).number(size);
    };
    const std::uint64_t sector_power = field(30, 2);
    if (sector_power != 9 && sector_power != 12) rejectDamaged(file_name, "its header is broken");
    const std::size_t sector_bytes = std::size_t{1} << sector_power;
    SectorSpace space{bytes.substr(std::min(sector_bytes, bytes.size())), sector_bytes, {}, file_name};
    readSectorTable(header, space);

    const std::string directory = space.chain(field(48, 4));
    const std::optional<DirectoryEntry> entry = findEntry(directory, stream, file_name);
    if (!entry) return std::nullopt;
    std::string content;
    if (entry->size >= field(56, 4)) {
        content = space.chain(entry->start);
    } else {  // small streams are packed into one, which the root owns
        const std::string packed = space.chain(directoryEntry(directory, 0, file_name).start);
        content = SectorSpace{packed, kMiniSectorBytes, space.chain(field(60, 4)), file_name}.chain(entry->start);
    }
    if (content.size() < entry->size) rejectDamaged(file_name, "it is cut short");
    content.resize(entry->size);
    return content;
}

}  // namespace swarf::reading
