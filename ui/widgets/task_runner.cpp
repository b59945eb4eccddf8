#include "ui/widgets/task_runner.h"

#include <QCoreApplication>
#include <QHBoxLayout>
#include <QPointer>
#include <algorithm>
#include <utility>

#include "ui/widgets/labels.h"
#include "ui/widgets/layouts.h"

namespace swarf::ui {

struct TaskRunner::Task {
    enum class Stage { Waiting, Running, Ended };

    QString title;
    bool writes = false;
    Body body;
    bool wanted = true;
    std::stop_source stop = {};
    Stage stage = Stage::Waiting;
    double share = 0;
    std::string step = {};
    std::function<void()> done = {};
    std::exception_ptr error = {};
};

TaskRunner::TaskRunner()
    : step_(plainLabel()), bar_(new QProgressBar), stop_button_(button(tr("Stop"), "stopTask", [this] { stop(); })) {
    step_->setWordWrap(false);
    step_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    bar_->setFixedWidth(220);
    stop_button_->setShortcut(Qt::Key_Escape);
    stop_button_->setToolTip(tr("Stop (Esc)"));
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(step_, 1);
    layout->addWidget(bar_);
    layout->addWidget(stop_button_);
    hide();
    ticker_.setInterval(250);
    connect(&ticker_, &QTimer::timeout, this, &TaskRunner::showProgress);
}

TaskRunner::~TaskRunner() {
    abandonRun();
    worker_ = {};  // joins it
    for (const Task& task : tasks_) {
        try {
            if (task.writes && task.error) std::rethrow_exception(task.error);
        } catch (const std::exception& error) {
            qCritical("%s", error.what());
        }
    }
}

void TaskRunner::write(const QString& title, std::function<void()> work, std::function<void()> done) {
    enqueue(title, true, [work = std::move(work), done = std::move(done)](const Progress& /*progress*/) {
        work();
        return done;
    });
}

void TaskRunner::enqueue(const QString& title, bool writes, Body body) {
    {
        const std::scoped_lock lock(mutex_);
        tasks_.push_back({title, writes, std::move(body)});
    }
    work_waits_.notify_one();
    if (!worker_.joinable()) worker_ = std::jthread([this](const std::stop_token& closing) { serve(closing); });
    updateBusy();
}

void TaskRunner::serve(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    const auto next = [this] { return std::ranges::find(tasks_, Task::Stage::Waiting, &Task::stage); };
    // Even once it is closing, this holds for as long as a task waits.
    while (work_waits_.wait(lock, closing, [&] { return next() != tasks_.end(); })) {
        Task& task = *next();
        task.stage = Task::Stage::Running;
        lock.unlock();
        const auto listen = [this, &task](double share, std::string_view step) {
            const std::scoped_lock listening(mutex_);
            task.share = share;
            task.step = step;
        };
        try {
            task.done = task.body({task.stop.get_token(), listen});
        } catch (...) {
            task.error = std::current_exception();
        }
        lock.lock();
        task.stage = Task::Stage::Ended;
        QCoreApplication::postEvent(this, new QEvent(QEvent::User));
    }
}

void TaskRunner::stop() {
    for (Task& task : tasks_) task.stop.request_stop();  // a write never looks
}

void TaskRunner::abandonRun() {
    stop();
    const std::scoped_lock lock(mutex_);
    for (Task& task : tasks_) task.wanted = task.writes;
    tasks_.remove_if([](const Task& task) { return !task.wanted && task.stage == Task::Stage::Waiting; });
}

void TaskRunner::abandon() {
    abandonRun();
    updateBusy();
}

bool TaskRunner::isWriting() const { return std::ranges::any_of(tasks_, &Task::writes); }

void TaskRunner::updateBusy() {
    const bool busy = std::ranges::any_of(tasks_, &Task::wanted);
    if (busy == std::exchange(busy_, busy)) return;
    if (busy) {
        ticker_.start();
    } else {
        ticker_.stop();
        hide();
    }
    emit busyChanged(busy);
}

/// One comes for each task that has ended, and they end in order.
void TaskRunner::customEvent(QEvent* /*event*/) {
    std::list<Task> ended;
    {
        const std::scoped_lock lock(mutex_);
        ended.splice(ended.end(), tasks_, tasks_.begin());
    }
    updateBusy();
    deliver(ended.front());
}

void TaskRunner::deliver(const Task& task) {
    const QPointer<TaskRunner> alive = this;  // `done` may close the dialog that owns this
    try {
        if (task.error) std::rethrow_exception(task.error);
        if (task.wanted) task.done();
    } catch (const Cancelled&) {
        // The user asked for this, and needs no message.
    } catch (const std::exception& error) {
        const bool outdated = !task.wanted && dynamic_cast<const InputError*>(&error) != nullptr;
        if (alive && !outdated) emit failed(messageOf(error));
    }
    if (alive && task.writes) emit writeEnded(!task.error);
}

void TaskRunner::showProgress() {
    const Task& task = *std::ranges::find_if(tasks_, &Task::wanted);
    std::unique_lock lock(mutex_);
    const double share = task.share;
    const QString step = qs(task.step);
    lock.unlock();
    step_->setText(step.isEmpty() ? task.title + "…" : task.title + ": " + step);
    bar_->setRange(0, share > 0 ? 100 : 0);
    bar_->setValue(qRound(100 * share));
    stop_button_->setVisible(!task.writes);
    show();
}

}  // namespace swarf::ui
