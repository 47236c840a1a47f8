#include "render-core/threads/thread_pool.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <latch>
#include <numeric>
#include <stdexcept>
#include <thread>
#include <vector>

#include "render-core/threads/loop.h"

namespace telegl {
namespace {

using namespace std::chrono_literals;

// The counts are plain integers, so that the thread sanitizer checks the loop's ordering too.
bool visits_each_index_once(ThreadPool& pool, int count) {
  std::vector<int> visits(count);
  pool.parallel_for(count, [&](int index) { ++visits[index]; });
  return std::ranges::count(visits, 1) == count;
}

TEST(ThreadPool, ALoopVisitsEachIndexOnce) {
  for (const int threads : {1, 2, 3, 8}) {
    ThreadPool pool(threads);
    EXPECT_EQ(pool.size(), threads);
    for (int count = 0; count < 200; ++count) ASSERT_TRUE(visits_each_index_once(pool, count));
  }
}

TEST(ThreadPool, APoolOfOneRunsLoopsOnTheCallerInOrder) {
  ThreadPool pool(1);
  std::vector<int> order;
  pool.parallel_for(3, [&, caller = std::this_thread::get_id()](int index) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    order.push_back(index);
  });
  EXPECT_EQ(order, (std::vector{0, 1, 2}));
}

TEST(ThreadPool, SleepingThreadsAllJoinALoopThatATaskStarts) {
  std::latch all_running(4);
  std::atomic<int> met = 0;
  {
    ThreadPool pool(4);
    std::this_thread::sleep_for(5ms);
    std::promise<void> done;
    pool.post([&] {
      pool.parallel_for(4, [&](int) {
        all_running.arrive_and_wait();
        ++met;
      });
      done.set_value();
    });
    done.get_future().wait();
  }
  EXPECT_EQ(met, 4);
}

TEST(ThreadPool, ALoopUsesNoMoreThreadsThanThePoolsSize) {
  ThreadPool pool(3);
  std::atomic<int> running = 0;
  pool.parallel_for(60, [&](int) {
    EXPECT_LE(++running, 3);
    std::this_thread::sleep_for(100us);
    --running;
  });
}

TEST(ThreadPool, ALoopFinishesWhileEveryThreadIsBusyAndRunsNoTask) {
  std::latch release(1);
  std::atomic<int> finished = 0;
  ThreadPool pool(2);
  for (int task = 0; task < 3; ++task) {
    pool.post([&] {
      release.wait();
      ++finished;
    });
  }
  EXPECT_TRUE(visits_each_index_once(pool, 100));
  EXPECT_EQ(finished, 0);
  release.count_down();
}

TEST(ThreadPool, ManyLoopsRunAtOnceAndNest) {
  std::atomic<int> correct = 0;
  {
    ThreadPool pool(4);
    const auto client = [&] {
      for (int round = 0; round < 100; ++round)
        pool.parallel_for(5, [&](int) { correct += visits_each_index_once(pool, 9) ? 1 : 0; });
    };
    for (int task = 0; task < 6; ++task) pool.post(client);
    const std::jthread outsider(client);
    client();
  }
  EXPECT_EQ(correct, 8 * 100 * 5);
}

TEST(ThreadPool, ABodysExceptionReachesTheCallerAndThePoolLivesOn) {
  for (const int threads : {1, 4}) {
    ThreadPool pool(threads);
    const auto body = [](int index) {
      if (index % 7 == 6) throw std::runtime_error("failed");
    };
    EXPECT_THROW(pool.parallel_for(50, body), std::runtime_error);
    EXPECT_TRUE(visits_each_index_once(pool, 50));
  }
}

TEST(ThreadPool, TasksStartInOrderAndAllRunBeforeThePoolEnds) {
  std::vector<int> order;
  {
    ThreadPool pool(1);
    for (int task = 0; task < 99; ++task) pool.post([&, task] { order.push_back(task); });
    pool.post([&] { pool.post([&] { order.push_back(99); }); });
  }
  std::vector<int> expected(100);
  std::iota(expected.begin(), expected.end(), 0);
  EXPECT_EQ(order, expected);
}

// The pauses catch the threads spinning, about to sleep and asleep. A lost wake-up would hang.
TEST(ThreadPool, TasksPostedTogetherRunTogetherWhateverTheThreadsWereDoing) {
  std::atomic<int> met = 0;
  {
    ThreadPool pool(3);
    for (int round = 0; round < 300; ++round) {
      const auto together = std::make_shared<std::latch>(4);
      for (int task = 0; task < 3; ++task) {
        pool.post([&met, together] {
          together->arrive_and_wait();
          ++met;
        });
      }
      together->arrive_and_wait();
      const auto resume = std::chrono::steady_clock::now() + round * 300ns;
      while (std::chrono::steady_clock::now() < resume) continue;
    }
  }
  EXPECT_EQ(met, 900);
}

TEST(HeadStart, IdleThreadsDoAllOfItWhileTheCallerIsAway) {
  ThreadPool pool(3);
  std::vector<int> visits(100);
  ThreadPool::HeadStart work(pool, 100, [&](int index) { ++visits[index]; });
  work.hurry();
  while (!work.done()) std::this_thread::yield();
  EXPECT_EQ(std::ranges::count(visits, 1), 100);
  work.finish();
}

TEST(HeadStart, TheCallerFinishesWhatIsLeftAndGetsItsFailure) {
  for (const int threads : {1, 2, 8}) {
    ThreadPool pool(threads);
    for (int count = 1; count < 200; ++count) {
      std::vector<int> visits(count);
      ThreadPool::HeadStart work(pool, count, [&](int index) {
        ++visits[index];
        if (index == count / 2) throw std::runtime_error("failed");
      });
      ASSERT_TRUE(visits_each_index_once(pool, count % 7));
      ASSERT_THROW(work.finish(), std::runtime_error);
      ASSERT_EQ(std::ranges::count(visits, 1), count);
    }
  }
}

TEST(HeadStart, NoBodyOutlivesIt) {
  ThreadPool pool(4);
  for (int round = 0; round < 100; ++round) {
    std::atomic<int> begun = 0, ended = 0;
    {
      ThreadPool::HeadStart work(pool, 20, [&](int) {
        ++begun;
        std::this_thread::yield();
        ++ended;
      });
      work.hurry();
      while (begun < round % 3) std::this_thread::yield();
    }
    ASSERT_EQ(begun, ended);
  }
}

TEST(Loop, AThreadRunsItsOwnShareForwardsAndThenStealsBackwards) {
  std::vector<int> order;
  const std::function<void(int)> body = [&](int index) { order.push_back(index); };
  Loop loop(6, 2, body);
  ASSERT_EQ(loop.join(1), 1);
  EXPECT_EQ(loop.join(1), 0);
  EXPECT_EQ(loop.join(0), std::nullopt);
  while (loop.run_one(1)) continue;
  EXPECT_EQ(order, (std::vector{3, 4, 5, 2, 1, 0}));
}

// None of them can end before all have started, and there are more of them than threads.
TEST(Checkpoints, LongTasksTakeTurnsAndNoMoreRunAtOnceThanThereAreThreads) {
  for (const int threads : {1, 3}) {
    constexpr int tasks = 8;
    std::atomic<int> started = 0, running = 0, abandoned = 0;
    std::atomic<bool> gone = false, crowded = false;
    std::optional<ThreadPool> pool(threads);
    const auto spin = [&](int) {
      while (true) {
        if (++running > threads) crowded = true;
        std::this_thread::yield();
        --running;
        checkpoint();
      }
    };
    for (int task = 0; task < tasks; ++task) {
      pool->post([&, &shared = *pool] {
        const WorkingFor working_for({.gone = &gone});
        if (++started == tasks) gone = true;
        try {
          shared.parallel_for(4, spin);
        } catch (const Abandoned&) {
          ++abandoned;
        }
      });
    }
    pool.reset();
    EXPECT_EQ(abandoned, tasks);
    EXPECT_FALSE(crowded);
  }
}

}  // namespace
}  // namespace telegl
