// Files into and out of the window.
#include <nlohmann/json.hpp>

#include <QMessageBox>
#include <QPushButton>

#include "core/base/files.h"
#include "core/job/job.h"
#include "ui/pages/drilling/drilling_page.h"
#include "ui/pages/holes/holes_page.h"
#include "ui/pages/milling/milling_page.h"
#include "ui/pages/program/program_page.h"
#include "ui/pages/signals/signals_page.h"
#include "ui/pages/trials/trials_page.h"
#include "ui/shell/main_window.h"
#include "ui/shell/worked_samples.h"
#include "ui/widgets/file_dialogs.h"
#include "ui/widgets/labels.h"

namespace swarf::ui {

void MainWindow::browse() {
    const auto path =
        askFileToOpen(this, tr("Open"),
                      tr("All files (*);;Projects (*.swarf);;Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;"
                         "Jobs, plans and models (*.json)"));
    if (path) openFile(*path);
}

void MainWindow::openFile(const std::filesystem::path& path) {
    waiting_files_.push_back(path);
    openNextFile();
}

void MainWindow::openNextFile() {
    if (waiting_files_.empty() || file_tasks_->isBusy()) return;
    const std::filesystem::path path = waiting_files_.front();
    waiting_files_.erase(waiting_files_.begin());
    pages_[current_page_]->banner().clear();
    const auto sort = [path](const Progress& progress) { return sortFile(path, progress); };
    file_tasks_->run(tr("Opening %1").arg(qs(pathText(path.filename()))), sort, [this, path](const SortedFile& file) {
        route(path, file);
        // A page reads one file at a time, so the next waits for it.
        TaskRunner& reader = pages_[current_page_]->tasks();
        if (!reader.isBusy()) return openNextFile();
        connect(&reader, &TaskRunner::busyChanged, this, &MainWindow::openNextFile,
                static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
    });
}

void MainWindow::route(const std::filesystem::path& path, const SortedFile& file) {
    if (file.add_to_project) {
        const EntryId job = document_.currentJob() ? document_.currentJob()->id : kNoEntry;
        document_.edit(tr("Open a file"), [&](Project& project) { file.add_to_project(project, job); });
    }
    switch (file.kind) {
        case FileKind::Project:
            return session_.open(path, [this] { showFurthestWork(); });
        case FileKind::Table:
            return static_cast<TrialsPage&>(showPage(PageId::Trials)).openFile(path);
        case FileKind::Recording:
            return static_cast<SignalsPage&>(showPage(PageId::Signals)).openPath(path);
        case FileKind::Holes:
            return static_cast<HolesPage&>(showPage(PageId::Holes)).openFile(path);
        case FileKind::Program:
            return static_cast<ProgramPage&>(showPage(PageId::Program)).openProgram(path);
        case FileKind::Model:
            return document_.showPage(PageId::Explore);
        case FileKind::Job:
        case FileKind::Plan:
            return document_.showPage(PageId::Schedule);
        case FileKind::Machine:
            return document_.showPage(PageId::Program);
        case FileKind::DrillModel:
            return static_cast<DrillingPage&>(showPage(PageId::Drilling)).openModel(path);
        case FileKind::MillingModel:
            return static_cast<MillingPage&>(showPage(PageId::Milling)).openModel(path);
    }
}

void MainWindow::showFurthestWork() {
    const Project& project = document_.project();
    if (!project.jobs().empty()) return document_.showPage(PageId::Schedule);
    if (!project.models().empty()) return document_.showPage(PageId::Explore);
    if (project.drillingModel()) return document_.showPage(PageId::Drilling);
    if (project.millingModel()) return document_.showPage(PageId::Milling);
    showPage(project.tables().empty() ? PageId::Start : PageId::Trials);
}

void MainWindow::openSample(const WorkedSample& sample) {
    session_.openMade(tr(sample.title), sample.make, [this, &sample] {
        showPage(sample.page);
        if (sample.recording) openFile(sample.recording());
    });
}

bool MainWindow::offerUnsavedWork() {
    const std::optional<UnsavedWork> work = Recovery::findUnsavedWork();
    if (!work) return false;
    const QString what = work->original.empty() ? tr("a new project") : qs(pathText(work->original.filename()));
    QMessageBox question(QMessageBox::Question, tr("Unsaved work"),
                         tr("Swarf did not close properly, and there were unsaved changes to %1.").arg(what), {}, this);
    question.setTextFormat(Qt::PlainText);
    QPushButton* restore = question.addButton(tr("&Restore them"), QMessageBox::AcceptRole);
    const QPushButton* discard = question.addButton(tr("&Discard them"), QMessageBox::DestructiveRole);
    question.setEscapeButton(question.addButton(tr("Ask &next time"), QMessageBox::RejectRole));
    question.setDefaultButton(restore);
    question.exec();
    if (question.clickedButton() == discard) Recovery::discard(*work);
    if (question.clickedButton() != restore) return false;
    session_.restore(*work, [this] { showFurthestWork(); });
    return true;
}

void MainWindow::saveJobFile() {
    const JobEntry job = *document_.currentJob();
    askAndSaveJson(pages_[current_page_]->banner(), tr("Save job file"), qs(job.name),
                   [saved = job.value] { return toJson(*saved); });
}

}  // namespace swarf::ui
