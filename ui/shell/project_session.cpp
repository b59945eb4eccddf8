#include "ui/shell/project_session.h"

#include <QAbstractButton>
#include <QMessageBox>
#include <QSettings>

#include "core/base/files.h"
#include "core/project/project_file.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {
namespace {

constexpr const char* kRecentKey = "recent_projects";
constexpr int kRecentCount = 8;

QString titleOfFile(const std::filesystem::path& file) {
    return file.empty() ? ProjectSession::tr("Untitled") : qs(pathText(file.stem()));
}

}  // namespace

ProjectSession::ProjectSession(Document& document, QWidget& window, TaskRunner& tasks)
    : document_(document), window_(window), tasks_(tasks), recovery_(document), title_(titleOfFile({})) {
    connect(&document.undoStack(), &QUndoStack::indexChanged, this, [this] { ++edit_count_; });
    connect(&recovery_, &Recovery::failed, this, &ProjectSession::failed);
}

QStringList ProjectSession::recentProjects() { return QSettings().value(kRecentKey).toStringList(); }

void ProjectSession::adopt(const QString& title, const std::filesystem::path& file) {
    title_ = title;
    file_ = file.empty() ? file : std::filesystem::absolute(file);
    recovery_.setOriginal(file_);
    if (!file_.empty()) {
        QStringList recent = recentProjects();
        recent.removeAll(qs(pathText(file_)));
        recent.prepend(qs(pathText(file_)));
        QSettings().setValue(kRecentKey, recent.mid(0, kRecentCount));
    }
    emit changed();
}

void ProjectSession::load(const QString& title, const std::filesystem::path& file,
                          std::function<Project(const Progress&)> make, const Then& then) {
    afterSafeguarding([=, this, make = std::move(make)] {
        tasks_.run(tr("Opening %1").arg(title), make, [=, this, edits_before = edit_count_](const Project& project) {
            const auto swap_in = [=, this] {
                document_.replace(project);
                adopt(title, file);
                if (then) then();
            };
            edit_count_ == edits_before ? swap_in() : afterSafeguarding(swap_in);
        });
    });
}

void ProjectSession::startNew(const Then& then) {
    openMade(
        titleOfFile({}), [](const Progress&) { return Project(); }, then);
}

void ProjectSession::open(const std::filesystem::path& path, const Then& then) {
    load(
        titleOfFile(path), path, [path](const Progress& progress) { return readProject(path, progress); }, then);
}

void ProjectSession::openMade(const QString& title, std::function<Project(const Progress&)> make, const Then& then) {
    load(title, {}, std::move(make), then);
}

void ProjectSession::restore(const UnsavedWork& work, const Then& then) {
    const auto take_over = [this, work, then] {
        document_.undoStack().resetClean();
        if (recovery_.keepNow()) Recovery::discard(work);
        if (then) then();
    };
    load(
        titleOfFile(work.original), work.original,
        [work](const Progress& progress) { return readProject(work.copy, progress); }, take_over);
}

void ProjectSession::save(const Then& then) { file_.empty() ? saveAs(then) : saveTo(file_, then); }

void ProjectSession::saveAs(const Then& then) {
    const auto path = askFileToSave(&window_, tr("Save project"), tr("Swarf project (*.swarf)"), title_ + ".swarf");
    if (path) saveTo(*path, then);
}

void ProjectSession::saveTo(const std::filesystem::path& path, const Then& then) {
    tasks_.abandon();  // a project that is being opened would otherwise take this file for its own
    const auto write = [path, project = document_.project()] { writeProject(path, project); };
    tasks_.write(tr("Saving"), write, [=, this, edits_before = edit_count_] {
        if (edit_count_ == edits_before) document_.undoStack().setClean();
        adopt(titleOfFile(path), path);
        if (then) afterSafeguarding(then);
    });
}

void ProjectSession::afterSafeguarding(const Then& then) {
    if (tasks_.isWriting()) {
        connect(
            &tasks_, &TaskRunner::writeEnded, this, [=, this] { afterSafeguarding(then); }, Qt::SingleShotConnection);
        return;
    }
    if (!document_.isModified()) return then();
    QMessageBox question(QMessageBox::Warning, tr("Unsaved changes"), tr("Save the changes to \"%1\"?").arg(title_),
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, &window_);
    question.setTextFormat(Qt::PlainText);
    question.button(QMessageBox::Discard)->setText(tr("&Don't save"));
    question.setDefaultButton(QMessageBox::Save);
    const int answer = question.exec();
    if (answer == QMessageBox::Save) save(then);
    if (answer == QMessageBox::Discard) then();
}

}  // namespace swarf::ui
