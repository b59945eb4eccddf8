#include "ui/widgets/file_dialogs.h"

#include <nlohmann/json.hpp>

#include <QFileDialog>
#include <QLayout>
#include <QMessageBox>
#include <QRegularExpression>
#include <QSettings>

#include "core/base/files.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/labels.h"
#include "ui/widgets/sentences.h"
#include "ui/widgets/task_runner.h"

namespace swarf::ui {
namespace {

constexpr const char* kLastFolderKey = "last_folder";

QString lastFolder() { return QSettings().value(kLastFolderKey).toString(); }

std::optional<std::filesystem::path> chosenIn(QFileDialog& dialog) {
    if (dialog.exec() != QDialog::Accepted || dialog.selectedFiles().isEmpty()) return std::nullopt;
    const QFileInfo file(dialog.selectedFiles().front());
    QSettings().setValue(kLastFolderKey, file.absolutePath());
    return file.filesystemAbsoluteFilePath();
}

/// An error that is showing stays, since it may be that of the write before.
void addOutcome(Banner& banner, Tone tone, const QString& text) {
    if (banner.tone() != Tone::Error || banner.text().isEmpty()) return banner.showMessage(tone, text);
    banner.showMessage(Tone::Error, banner.text() + '\n' + text);
}

void tellOfFailedWrite(Banner& banner, const QString& why) {
    addOutcome(banner, Tone::Error, why);
    if (banner.parentWidget()->isVisible()) return;
    auto* box = new QMessageBox(QMessageBox::Warning, QObject::tr("Not saved"), why, QMessageBox::Ok, banner.window());
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

}  // namespace

std::optional<std::filesystem::path> askFileToOpen(QWidget* parent, const QString& title, const QString& filter) {
    QFileDialog dialog(parent, title, lastFolder(), filter);
    dialog.setFileMode(QFileDialog::ExistingFile);
    return chosenIn(dialog);
}

std::optional<std::filesystem::path> askFolder(QWidget* parent, const QString& title) {
    QFileDialog dialog(parent, title, lastFolder());
    dialog.setFileMode(QFileDialog::Directory);
    return chosenIn(dialog);
}

std::optional<std::filesystem::path> askFileToSave(QWidget* parent, const QString& title, const QString& filter,
                                                   const QString& suggested_name) {
    static const QRegularExpression kEnding(R"(\*\.(\w+))");
    static const QRegularExpression kNotInFileNames(R"([/\\:*?"<>|])");
    QFileDialog dialog(parent, title, lastFolder(), filter);
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    const auto follow = [&dialog](const QString& chosen) {
        dialog.setDefaultSuffix(kEnding.match(chosen).captured(1));
    };
    QObject::connect(&dialog, &QFileDialog::filterSelected, follow);
    follow(filter);
    dialog.selectFile(QString(suggested_name).replace(kNotInFileNames, "-"));
    return chosenIn(dialog);
}

void saveInBackground(Banner& banner, const std::filesystem::path& path, std::function<void()> write) {
    const QString name = "writer of " + banner.objectName();
    auto* writer = banner.parentWidget()->findChild<TaskRunner*>(name, Qt::FindDirectChildrenOnly);
    if (!writer) {
        writer = new TaskRunner;
        writer->setObjectName(name);
        banner.parentWidget()->layout()->addWidget(writer);
        QObject::connect(writer, &TaskRunner::failed, &banner,
                         [&banner](const Message& why) { tellOfFailedWrite(banner, shownText(why)); });
    }
    if (!writer->isWriting()) banner.clear();
    writer->write(QObject::tr("Saving"), std::move(write),
                  [&banner, path] { addOutcome(banner, Tone::Good, QObject::tr("Saved %1").arg(qs(pathText(path)))); });
}

void askAndSaveJson(Banner& banner, const QString& title, const QString& suggested_name,
                    std::function<Json()> make_json) {
    const auto path = askFileToSave(banner.window(), title, QObject::tr("JSON (*.json)"), suggested_name + ".json");
    if (!path) return;
    saveInBackground(banner, *path,
                     [path = *path, make_json = std::move(make_json)] { writeFile(path, formatJson(make_json())); });
}

}  // namespace swarf::ui
