#include "render-core/threads/thread_pool.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

#include "render-core/threads/loop.h"
#include "render-core/threads/spin.h"

namespace telegl {
namespace {

using Lock = std::unique_lock<std::mutex>;

// Of a pool thread, its position in its pool; of any other thread, 0. Only a hint for Loop::join.
thread_local int thread_number = 0;

}  // namespace

struct ThreadPool::Shared {
  struct Worker {
    std::condition_variable alarm;
    bool asleep = false;
    std::thread thread;
  };

  explicit Shared(int threads) : workers(threads) { sleepers.reserve(threads); }
  ~Shared() { stop(); }  // For when a thread could not be started.

  void stop();
  Lock acquire();
  void announce(Lock& lock, size_t wanted);
  void work(Worker& self);
  bool run_task(Lock& lock);
  bool help_loop(Lock& lock);

  std::vector<Worker> workers;

  std::mutex mutex;  // Guards all that follows, but for the atomics.
  std::deque<std::function<void()>> tasks;
  std::vector<Loop*> loops;
  std::vector<Worker*> sleepers;  // The last to fall asleep has the warmest cache, and wakes first.
  size_t searching = 0;           // Workers that will look for work without being woken.
  bool stopping = false;
  std::condition_variable helper_left;

  std::atomic<bool> tasks_queued{false};
  alignas(64) std::atomic<unsigned> news{0};  // Changes when there is new work. Idle workers poll it.
};

void ThreadPool::Shared::stop() {
  Lock lock = acquire();
  stopping = true;
  announce(lock, workers.size());
  for (Worker& worker : workers)
    if (worker.thread.joinable()) worker.thread.join();
}

Lock ThreadPool::Shared::acquire() {
  Lock lock(mutex, std::defer_lock);
  lock_eagerly(lock);
  return lock;
}

// Sees to it that `wanted` workers look for work, if so many are idle, and unlocks.
void ThreadPool::Shared::announce(Lock& lock, size_t wanted) {
  size_t missing = wanted - std::min(wanted, searching);
  while (missing > 0 && !sleepers.empty()) {
    Worker& worker = *sleepers.back();
    sleepers.pop_back();
    worker.asleep = false;
    ++searching;
    // Waking takes a system call, during which nobody should wait for the mutex.
    lock.unlock();
    worker.alarm.notify_one();
    if (--missing > 0) lock_eagerly(lock);
  }
  if (lock) lock.unlock();
  ++news;
}

void ThreadPool::Shared::work(Worker& self) {
  Lock lock = acquire();
  bool may_spin = false;
  while (true) {
    if (run_task(lock) || help_loop(lock)) {
      may_spin = true;
    } else if (stopping) {
      return;
    } else if (may_spin) {
      const unsigned seen = news;
      ++searching;
      lock.unlock();
      may_spin = spin_until([&] { return news != seen; });
      lock_eagerly(lock);
      --searching;
    } else {
      self.asleep = true;
      sleepers.push_back(&self);
      self.alarm.wait(lock, [&] { return !self.asleep; });
      --searching;
      may_spin = true;
    }
  }
}

bool ThreadPool::Shared::run_task(Lock& lock) {
  if (tasks.empty()) return false;
  std::function<void()> task = std::move(tasks.front());
  tasks.pop_front();
  tasks_queued = !tasks.empty();
  lock.unlock();
  task();
  task = nullptr;  // What it holds may post from its destructor.
  lock_eagerly(lock);
  return true;
}

bool ThreadPool::Shared::help_loop(Lock& lock) {
  for (Loop* loop : loops) {
    const std::optional<int> share = loop->join(thread_number);
    if (!share) continue;
    lock.unlock();
    // A task may be a client that nobody serves yet, whereas a loop always has its caller.
    while (!tasks_queued && loop->run_one(*share)) continue;
    lock_eagerly(lock);
    loop->leave(*share);
    helper_left.notify_all();
    return true;
  }
  return false;
}

ThreadPool::ThreadPool(int threads) : shared_(std::make_unique<Shared>(std::max(threads, 1))) {
  for (int number = 0; number < size(); ++number) {
    shared_->workers[number].thread = std::thread([shared = shared_.get(), number] {
      thread_number = number;
      shared->work(shared->workers[number]);
    });
  }
}

// The tasks that are left may use the pool, so it stays whole until they have run.
ThreadPool::~ThreadPool() { shared_->stop(); }

int ThreadPool::size() const { return static_cast<int>(shared_->workers.size()); }

void ThreadPool::post(std::function<void()> task) {
  Lock lock = shared_->acquire();
  shared_->tasks.push_back(std::move(task));
  shared_->tasks_queued = true;
  shared_->announce(lock, shared_->tasks.size());
}

void ThreadPool::parallel_for(int count, const std::function<void(int)>& body) {
  const int shares = std::min(count, size());
  if (shares <= 1) {
    for (int index = 0; index < count; ++index) body(index);
    return;
  }

  Loop loop(count, shares, body);
  const int share = loop.join(thread_number).value_or(0);
  Lock lock = shared_->acquire();
  shared_->loops.push_back(&loop);
  shared_->announce(lock, shared_->tasks.size() + shares - 1);

  while (loop.run_one(share)) continue;

  lock_eagerly(lock);
  std::erase(shared_->loops, &loop);
  loop.leave(share);
  lock.unlock();
  if (!spin_until([&] { return loop.deserted(); })) {
    lock_eagerly(lock);
    shared_->helper_left.wait(lock, [&] { return loop.deserted(); });
    lock.unlock();
  }
  loop.rethrow_failure();
}

}  // namespace telegl
