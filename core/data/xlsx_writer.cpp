#include "core/data/xlsx_writer.h"

#include <unistd.h>
#include <xlsxwriter.h>

#include <cstdlib>
#include <filesystem>
#include <memory>

#include "core/base/error.h"
#include "core/base/files.h"

namespace swarf {
namespace {

/// libxlsxwriter 1.1.4 writes only to a named file.
class ScratchFile {
public:
    ScratchFile() {
        std::error_code no_folder;
        path_ = pathText(std::filesystem::temp_directory_path(no_folder) / "swarf-XXXXXX");
        const int descriptor = ::mkstemp(path_.data());
        if (descriptor < 0) reject("a workbook needs a temporary folder; set TMPDIR to one that you may write to");
        ::close(descriptor);
    }
    ScratchFile(const ScratchFile&) = delete;
    ScratchFile& operator=(const ScratchFile&) = delete;
    ~ScratchFile() { ::unlink(path_.c_str()); }

    const std::string& path() const { return path_; }

private:
    std::string path_;
};

}  // namespace

std::string makeWorkbook(const std::function<int(lxw_workbook*)>& fill) {
    const ScratchFile file;
    std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> workbook(workbook_new(file.path().c_str()),
                                                                         workbook_close);
    auto error = static_cast<lxw_error>(fill(workbook.get()));
    if (const lxw_error closing = workbook_close(workbook.release()); error == LXW_NO_ERROR) error = closing;
    if (error == LXW_ERROR_ZIP_FILE_OPERATION || error == LXW_ERROR_ZIP_FILE_ADD ||
        error == LXW_ERROR_CREATING_TMPFILE) {
        reject("the workbook cannot be put together in {}; free some space there, or set TMPDIR to another folder",
               pathText(pathFromText(file.path()).parent_path()));
    }
    if (error != LXW_NO_ERROR) reject("the workbook cannot be made: {} Save it as CSV instead", lxw_strerror(error));
    return readFile(pathFromText(file.path()));
}

}  // namespace swarf
