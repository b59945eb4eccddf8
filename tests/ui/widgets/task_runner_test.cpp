#include "ui/widgets/task_runner.h"

#include <QSignalSpy>
#include <latch>
#include <thread>

#include "tests/ui/support/driver.h"
#include "ui/widgets/layouts.h"

namespace swarf::test {
namespace {

int workUntilStopped(const Progress& progress) {
    while (!progress.stopRequested()) std::this_thread::yield();
    return 1;
}

}  // namespace

class TaskRunnerTest : public testing::Test {
protected:
    auto keepResult() {
        return [this](int result) { results.push_back(result); };
    }

    /// Returns once the worker is in a run that ignores Stop. That goes on to `finish` when `release` is counted down.
    void holdTheWorker(const std::function<int()>& finish = [] { return 0; }) {
        const auto work = [this, finish](const Progress&) {
            started.count_down();
            release.wait();
            return finish();
        };
        runner->run("Slow", work, keepResult());
        started.wait();
    }
    void queueWrite(int number) {
        runner->write(
            "Write", [=, this] { worked.push_back(number); }, [=, this] { results.push_back(number); });
    }
    void queueRun(int number) {
        runner->run(
            "Run", [=, this](const Progress&) { return worked.emplace_back(number); }, keepResult());
    }
    void finishAll() {
        release.count_down();
        settle(*page);
    }

    std::latch started{1}, release{1};
    std::vector<int> worked, results;
    ui::TaskRunner* runner = new ui::TaskRunner;
    std::unique_ptr<QWidget> page{ui::row({runner})};
};

TEST_F(TaskRunnerTest, WorksOffTheGuiThreadAndDeliversOnIt) {
    std::thread::id worked_on, delivered_on;
    runner->run(
        "Work", [](const Progress&) { return std::this_thread::get_id(); },
        [&](std::thread::id id) {
            worked_on = id;
            delivered_on = std::this_thread::get_id();
        });
    settle(*page);
    EXPECT_EQ(delivered_on, std::this_thread::get_id());
    EXPECT_NE(worked_on, delivered_on);
}

TEST_F(TaskRunnerTest, StopKeepsTheResultAndANewRunDropsIt) {
    runner->run("First", workUntilStopped, keepResult());
    runner->run(
        "Second", [](const Progress& progress) { return 1 + workUntilStopped(progress); }, keepResult());
    runner->stop();
    settle(*page);
    EXPECT_EQ(results, std::vector{2});
}

TEST_F(TaskRunnerTest, AnErrorBecomesAMessage) {
    const QSignalSpy failures(runner, &ui::TaskRunner::failed);
    runner->run(
        "Work", [](const Progress&) -> int { reject("no such column"); }, keepResult());
    settle(*page);
    ASSERT_EQ(failures.size(), 1);
    EXPECT_EQ(failures[0][0].value<Message>(), "no such column");
}

TEST_F(TaskRunnerTest, EveryRunIsOnTheSameThread) {
    for (int run = 0; run < 3; ++run) {
        const auto count_on_this_thread = [](const Progress&) {
            thread_local int runs = 0;
            return ++runs;
        };
        runner->run("Count", count_on_this_thread, keepResult());
        settle(*page);
    }
    EXPECT_EQ(results, (std::vector{1, 2, 3}));
}

TEST_F(TaskRunnerTest, OnlyTheLatestRunWaits) {
    const QSignalSpy busy(runner, &ui::TaskRunner::busyChanged);
    holdTheWorker();
    for (int number = 1; number <= 100; ++number) queueRun(number);
    finishAll();
    EXPECT_EQ(worked, std::vector{100});
    EXPECT_EQ(results, std::vector{100});
    EXPECT_EQ(busy.size(), 2);
}

TEST_F(TaskRunnerTest, WritesAreDoneInOrderWhateverComesAfter) {
    holdTheWorker();
    queueWrite(1);
    queueRun(2);
    queueWrite(3);
    runner->stop();
    runner->abandon();
    EXPECT_TRUE(runner->isBusy());
    queueRun(4);
    finishAll();
    EXPECT_EQ(worked, (std::vector{1, 3, 4}));
    EXPECT_EQ(results, worked);
}

TEST_F(TaskRunnerTest, AWritesErrorIsToldThoughARunFollowsIt) {
    const QSignalSpy failures(runner, &ui::TaskRunner::failed), ends(runner, &ui::TaskRunner::writeEnded);
    runner->write(
        "Write", [] { reject("the disk is full"); }, [] { ADD_FAILURE(); });
    queueRun(1);
    settle(*page);
    EXPECT_EQ(failures.size(), 1);
    ASSERT_EQ(ends.size(), 1);
    EXPECT_FALSE(ends[0][0].toBool());
    EXPECT_EQ(results, std::vector{1});
}

TEST_F(TaskRunnerTest, AComplaintAboutInputThatHasSinceChangedIsDropped) {
    const QSignalSpy failures(runner, &ui::TaskRunner::failed);
    holdTheWorker([]() -> int { reject("no such column"); });
    queueRun(1);
    finishAll();
    EXPECT_EQ(failures.size(), 0);
}

TEST_F(TaskRunnerTest, AnyOtherFaultOfASupersededRunIsTold) {
    const QSignalSpy failures(runner, &ui::TaskRunner::failed);
    holdTheWorker([]() -> int { throw std::bad_alloc(); });
    queueRun(1);
    finishAll();
    EXPECT_EQ(failures.size(), 1);
    EXPECT_EQ(results, std::vector{1});
}

TEST_F(TaskRunnerTest, ClosingFinishesTheWritesThatWait) {
    runner->run("Work", workUntilStopped, keepResult());
    queueWrite(1);
    runner->write(
        "Write", [] { reject("the disk is full"); }, [] {});
    queueWrite(2);
    testing::internal::CaptureStderr();
    page.reset();
    EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr("the disk is full"));
    EXPECT_EQ(worked, (std::vector{1, 2}));
}

TEST_F(TaskRunnerTest, ClosingDuringARunEndsIt) {
    runner->run("Work", workUntilStopped, keepResult());
    page.reset();
    QCoreApplication::processEvents();
    EXPECT_TRUE(results.empty());
}

}  // namespace swarf::test
