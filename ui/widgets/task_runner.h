#pragma once

#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QTimer>
#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <thread>

#include "core/base/message.h"
#include "core/base/progress.h"

namespace swarf::ui {

/// Runs work on one thread of its own, in order, and shows its progress and a Stop button once it has taken long enough
/// to notice. The work must own copies of all that it reads.
class TaskRunner : public QWidget {
    Q_OBJECT

public:
    TaskRunner();
    /// Stops a run, and finishes every write. With no one left to tell, a write's error goes to standard error.
    ~TaskRunner() override;

    /// Calls `work(progress)` on the other thread, then `done(result)` on this one. An earlier run is abandoned, so at
    /// most one is ending and one waiting. An exception from either becomes failed(), except Cancelled.
    template <class Work, class Done>
    void run(const QString& title, Work work, Done done) {
        abandonRun();
        enqueue(title, false, [work = std::move(work), done = std::move(done)](const Progress& progress) mutable {
            auto result = std::make_shared<decltype(work(progress))>(work(progress));
            return std::function<void()>([done = std::move(done), result]() mutable { done(std::move(*result)); });
        });
    }

    /// As run, for work that writes a file. It waits its turn, and nothing stops it, replaces it or hides its error.
    void write(const QString& title, std::function<void()> work, std::function<void()> done);

    /// Asks the run to end. If it still returns a result, `done` gets it.
    void stop();
    /// As stop, but neither its result nor its InputError is wanted, since they answer an old question.
    void abandon();
    bool isBusy() const { return busy_; }
    bool isWriting() const;

signals:
    void busyChanged(bool busy);
    void failed(const swarf::Message& why);
    /// After the `done` or the failed() of each write.
    void writeEnded(bool written);

protected:
    void customEvent(QEvent* event) override;

private:
    struct Task;
    using Body = std::function<std::function<void()>(const Progress&)>;

    void enqueue(const QString& title, bool writes, Body body);
    void abandonRun();
    void serve(const std::stop_token& closing);
    void deliver(const Task& task);
    void updateBusy();
    void showProgress();

    std::list<Task> tasks_;  // in order. Only the GUI thread changes the list.
    std::mutex mutex_;       // over the list, and each task's stage and progress
    std::condition_variable_any work_waits_;
    std::jthread worker_;  // started by the first task
    bool busy_ = false;
    QTimer ticker_;
    QLabel* step_;
    QProgressBar* bar_;
    QPushButton* stop_button_;
};

}  // namespace swarf::ui
