#include "core/data/reading/zip_archive.h"

#include <expat.h>
#include <zip.h>

#include <charconv>
#include <exception>
#include <vector>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/data/reading/workbook.h"
#include "core/data/table_limits.h"

namespace swarf::reading {
namespace {

// Sheets pack about 10 to 100 times; deflate cannot pass 1032, and a bomb comes close to that.
constexpr std::size_t kMostSwelling = 400;
constexpr std::size_t kHarmlessBytes = std::size_t{16} << 20U;
constexpr int kDeepestXml = 100;

std::string_view localName(const char* name) {
    const std::string_view full = name;
    return full.substr(full.find(':') + 1);
}

/// Expat, with exceptions carried across its C frames.
class XmlStream {
public:
    XmlStream(const XmlHandlers& handlers, const std::string& file_name)
        : handlers_(handlers), file_name_(file_name), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
        XML_SetUserData(parser_.get(), this);
        XML_SetStartElementHandler(parser_.get(), [](void* self, const char* name, const char** attributes) {
            guarded(self, [&](XmlStream& stream) {
                if (++stream.depth_ > kDeepestXml) rejectDamaged(stream.file_name_, "its XML is nested too deeply");
                stream.handlers_.open({localName(name), attributes});
            });
        });
        XML_SetEndElementHandler(parser_.get(), [](void* self, const char* name) {
            guarded(self, [&](XmlStream& stream) {
                --stream.depth_;
                if (stream.handlers_.close) stream.handlers_.close(localName(name));
            });
        });
        XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int size) {
            guarded(self, [&](XmlStream& stream) {
                if (stream.handlers_.text) stream.handlers_.text({text, static_cast<std::size_t>(size)});
            });
        });
        // Entities can multiply a few bytes into gigabytes, and no spreadsheet declares any.
        XML_SetEntityDeclHandler(parser_.get(), [](void* self, auto...) {
            guarded(self, [](XmlStream& stream) { rejectDamaged(stream.file_name_, "its XML declares entities"); });
        });
    }

    /// An empty block ends the text.
    void feed(std::string_view block) {
        if (XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), block.empty()) == XML_STATUS_OK)
            return;
        if (error_) std::rethrow_exception(error_);
        rejectDamaged(file_name_, fmt::format("XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get()))));
    }

private:
    template <class Work>
    static void guarded(void* self, const Work& work) {
        auto& stream = *static_cast<XmlStream*>(self);
        if (stream.error_) return;
        try {
            work(stream);
        } catch (...) {
            stream.error_ = std::current_exception();
            XML_StopParser(stream.parser_.get(), XML_FALSE);
        }
    }

    const XmlHandlers& handlers_;
    const std::string& file_name_;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
    std::exception_ptr error_;
    int depth_ = 0;
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
    for (const char** pair = attributes_; *pair; pair += 2) {
        if (localName(pair[0]) == attribute) return pair[1];
    }
    return {};
}

bool XmlElement::hasAttributeValue(std::string_view attribute, std::string_view value) const {
    for (const char** pair = attributes_; *pair; pair += 2) {
        if (localName(pair[0]) == attribute && pair[1] == value) return true;
    }
    return false;
}

std::size_t XmlElement::count(std::string_view attribute, std::size_t fallback) const {
    const std::string_view text = (*this)[attribute];
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() ? value : fallback;
}

ZipArchive::ZipArchive(std::string_view bytes, std::string name, Progress progress)
    : name_(std::move(name)),
      packed_bytes_(bytes.size()),
      progress_(std::move(progress)),
      archive_(nullptr, zip_discard) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (archive_) return;
    zip_source_free(source);
    rejectDamaged(name_, "the workbook is cut short or its index is broken");
}

bool ZipArchive::has(const std::string& part) const {
    return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

void ZipArchive::parse(const std::string& part, const XmlHandlers& handlers) const {
    zip_stat_t status;
    if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &status) != 0) {
        rejectDamaged(name_, fmt::format("its part {} is missing", inQuotes(part)));
    }
    if (status.encryption_method != ZIP_EM_NONE) rejectPassword(name_);
    // The sum is over all parts, since many sheets may name the same one.
    const bool too_large = status.size > kMaxUnpackedBytes;
    if (too_large || (unpacked_bytes_ += status.size) > kHarmlessBytes + kMostSwelling * packed_bytes_) {
        reject("{}: would unpack to {} MB, past the limit of {} MB or {} times its own size; save the table as CSV",
               name_, std::max<std::uint64_t>(status.size, unpacked_bytes_) >> 20U, kMaxUnpackedBytes >> 20U,
               kMostSwelling);
    }
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), status.index, 0),
                                                                 zip_fclose);
    if (!file) rejectDamaged(name_, zip_strerror(archive_.get()));

    XmlStream stream(handlers, name_);
    std::vector<char> block(1U << 18U);
    for (std::size_t done = 0;;) {
        const zip_int64_t size = zip_fread(file.get(), block.data(), block.size());
        if (size < 0) rejectDamaged(name_, zip_file_strerror(file.get()));
        done += static_cast<std::size_t>(size);
        if (done > status.size) rejectDamaged(name_, "a part is larger than its index says");
        progress_.throwIfStopped();
        stream.feed({block.data(), static_cast<std::size_t>(size)});
        if (size == 0) return;
    }
}

}  // namespace swarf::reading
