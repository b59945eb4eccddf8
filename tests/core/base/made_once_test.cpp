#include "core/base/made_once.h"

#include <atomic>
#include <future>
#include <latch>

#include "core/base/parallel.h"
#include "tests/support/errors.h"

namespace swarf::test {

class MadeOnceTest : public testing::Test {
protected:
    int get(std::uint64_t key, int value_if_made, const Progress& progress = {}) {
        return *values.get(key, progress, [=] { return value_if_made; });
    }
    /// Returns once another thread is making key 1. That goes on to `finish` when `release` is counted down.
    std::future<int> startMaking(std::function<int()> finish) {
        std::future<int> made = std::async(std::launch::async, [this, finish = std::move(finish)] {
            return *values.get(1, {}, [&] {
                started.count_down();
                release.wait();
                return finish();
            });
        });
        started.wait();
        return made;
    }
    std::future<int> askInVain(int value_if_made, const Progress& progress = {}) {
        std::future<int> asked = std::async(std::launch::async, [=, this] { return get(1, value_if_made, progress); });
        EXPECT_EQ(asked.wait_for(std::chrono::milliseconds(30)), std::future_status::timeout);
        return asked;
    }

    MadeOnce<int> values{2};
    std::latch started{1}, release{1};
};

TEST_F(MadeOnceTest, KeepsThoseAskedForLast) {
    get(1, 10);
    get(2, 20);
    EXPECT_EQ(get(1, 11), 10);
    get(3, 30);
    EXPECT_EQ(get(1, 12), 10);
    EXPECT_EQ(get(2, 21), 21);
}

TEST_F(MadeOnceTest, ASecondAskerWaitsOrIsStoppedAndOthersAreNotHeldUp) {
    std::future<int> first = startMaking([] { return 10; });
    std::stop_source stop;
    std::future<int> patient = askInVain(11), impatient = askInVain(12, {stop.get_token()});
    EXPECT_EQ(get(2, 20), 20);
    stop.request_stop();
    EXPECT_THROW(impatient.get(), Cancelled);
    release.count_down();
    EXPECT_EQ(first.get(), 10);
    EXPECT_EQ(patient.get(), 10);
}

TEST_F(MadeOnceTest, WhoeverWaitsOnCancelledWorkDoesItInstead) {
    std::future<int> first = startMaking([]() -> int { throw Cancelled(); });
    std::future<int> second = askInVain(11);
    release.count_down();
    EXPECT_THROW(first.get(), Cancelled);
    EXPECT_EQ(second.get(), 11);
}

TEST_F(MadeOnceTest, AFailureIsNotKept) {
    EXPECT_EQ(errorOf([&] { values.get(1, {}, []() -> int { reject("no log"); }); }), "no log");
    EXPECT_EQ(get(1, 10), 10);
}

TEST_F(MadeOnceTest, MayBeAskedFromAParallelLoopForWorkThatIsParallelToo) {
    std::atomic<int> turns = 0;
    parallelFor(64, [&](std::size_t /*asker*/) {
        values.get(1, {}, [&] {
            parallelFor(1000, [&](std::size_t /*turn*/) { ++turns; });
            return 0;
        });
    });
    EXPECT_EQ(turns, 1000);
}

}  // namespace swarf::test
