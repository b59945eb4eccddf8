#include "ui/widgets/file_dialogs.h"

#include <nlohmann/json.hpp>

#include <QFileDialog>
#include <QLayout>
#include <QRegularExpression>
#include <QSettings>

#include "core/base/files.h"
#include "ui/widgets/banner.h"
#include "ui/widgets/labels.h"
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
    banner.clear();
    auto* runner = new TaskRunner;
    banner.parentWidget()->layout()->addWidget(runner);
    QObject::connect(runner, &TaskRunner::failed, &banner,
                     [&banner](const QString& why) { banner.showMessage(Tone::Error, why); });
    const auto work = [write = std::move(write)](const Progress& /*progress*/) {
        write();
        return true;
    };
    runner->run(QObject::tr("Saving"), work, [&banner, path](bool /*written*/) {
        banner.showMessage(Tone::Good, QObject::tr("Saved %1").arg(qs(path.native())));
    });
    QObject::connect(runner, &TaskRunner::busyChanged, runner, &QObject::deleteLater);
}

void askAndSaveJson(Banner& banner, const QString& title, const QString& suggested_name,
                    std::function<Json()> make_json) {
    const auto path = askFileToSave(banner.window(), title, QObject::tr("JSON (*.json)"), suggested_name + ".json");
    if (!path) return;
    saveInBackground(banner, *path,
                     [path = *path, make_json = std::move(make_json)] { writeFile(path, formatJson(make_json())); });
}

}  // namespace swarf::ui
