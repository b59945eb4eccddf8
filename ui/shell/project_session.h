#pragma once

#include <QWidget>
#include <filesystem>
#include <functional>

#include "ui/shell/recovery.h"
#include "ui/widgets/task_runner.h"

namespace swarf::ui {

/// Ties the document to its file: opening, saving, asking before work is lost, and the list of recent projects.
/// Files are read and written in the background, so each step takes what is to follow it.
class ProjectSession : public QObject {
    Q_OBJECT

public:
    using Then = std::function<void()>;

    /// Dialogs belong to `window`.
    ProjectSession(Document& document, QWidget& window, TaskRunner& tasks);

    /// The file's name, or that of the sample, or "Untitled".
    QString title() const { return title_; }
    static QStringList recentProjects();

    void startNew(const Then& then);
    void open(const std::filesystem::path& path, const Then& then = {});
    /// A project with no file, such as a sample.
    void openMade(const QString& title, std::function<Project(const Progress&)> make, const Then& then = {});
    void restore(const UnsavedWork& work, const Then& then = {});

    void save(const Then& then = {});
    void saveAs(const Then& then = {});
    /// Offers to save any changes, and goes on unless the user cancels or the save fails.
    void afterSafeguarding(const Then& then);

signals:
    /// The title, or the recent projects.
    void changed();
    void failed(const QString& message);

private:
    void load(const QString& title, const std::filesystem::path& file, std::function<Project(const Progress&)> make,
              const Then& then);
    void saveTo(const std::filesystem::path& path, const Then& then);
    void adopt(const QString& title, const std::filesystem::path& file);

    Document& document_;
    QWidget& window_;
    TaskRunner& tasks_;
    Recovery recovery_;
    QString title_;
    std::filesystem::path file_;
    std::size_t edit_count_ = 0;
};

}  // namespace swarf::ui
