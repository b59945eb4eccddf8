#include "ui/shell/recovery.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/project/project_file.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"

namespace swarf::ui {
namespace {

constexpr int kCopyDelayMs = 1000;

QDir recoveryFolder() {
    QDir folder(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) + "/swarf/unsaved");
    folder.mkpath(".");
    return folder;
}

std::filesystem::path companion(std::filesystem::path copy, const char* ending) {
    return copy.replace_extension(ending);
}

}  // namespace

Recovery::Recovery(Document& document)
    : document_(document),
      copy_(recoveryFolder().filesystemPath() /
            pathFromText(QUuid::createUuid().toString(QUuid::Id128).toStdString() + ".swarf")),
      lock_(qs(pathText(companion(copy_, "lock")))) {
    lock_.tryLock();
    timer_.setSingleShot(true);
    timer_.setInterval(kCopyDelayMs);
    const auto soon = [this] {
        if (!timer_.isActive()) timer_.start();
    };
    connect(&timer_, &QTimer::timeout, this, &Recovery::keepInBackground);
    connect(&document.undoStack(), &QUndoStack::indexChanged, this, soon);
    connect(&document.undoStack(), &QUndoStack::cleanChanged, this, soon);
}

Recovery::~Recovery() {
    if (writing_.valid()) writing_.wait();
    discard({copy_});
}

void Recovery::keepInBackground() {
    const bool still_writing =
        writing_.valid() && writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready;
    if (still_writing) return timer_.start();
    if (!document_.isModified()) return discard({copy_});
    writing_ = std::async(std::launch::async, &Recovery::writeCopy, this, document_.project(), original_);
}

bool Recovery::keepNow() {
    if (writing_.valid()) writing_.wait();
    return writeCopy(document_.project(), original_);
}

bool Recovery::writeCopy(const Project& project, const std::filesystem::path& original) {
    try {
        writeFile(companion(copy_, "origin"), pathText(original));
        writeProject(copy_, project);
        return true;
    } catch (const std::exception& error) {
        emit failed(
            tr("Unsaved work cannot be kept safe from a crash, so save soon. %1").arg(shownText(messageOf(error))));
        return false;
    }
}

std::optional<UnsavedWork> Recovery::findUnsavedWork() {
    for (const QFileInfo& file : recoveryFolder().entryInfoList({"*.swarf"}, QDir::Files, QDir::Time)) {
        const std::filesystem::path copy = file.filesystemFilePath();
        QLockFile lock(qs(pathText(companion(copy, "lock"))));
        lock.setStaleLockTime(0);  // stale only once its process is gone, however old it is
        if (!lock.tryLock()) continue;
        const std::filesystem::path origin = companion(copy, "origin");
        return UnsavedWork{copy, pathFromText(std::filesystem::exists(origin) ? readFile(origin) : "")};
    }
    return std::nullopt;
}

void Recovery::discard(const UnsavedWork& work) {
    std::error_code already_gone;
    std::filesystem::remove(work.copy, already_gone);
    std::filesystem::remove(companion(work.copy, "origin"), already_gone);
}

}  // namespace swarf::ui
