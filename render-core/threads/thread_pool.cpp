#include "render-core/threads/thread_pool.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>
#include <vector>

#include "render-core/threads/loop.h"
#include "render-core/threads/placement.h"
#include "render-core/threads/spin.h"
#include "render-core/threads/turn_queue.h"

namespace telegl {
namespace {

using Lock = std::unique_lock<std::mutex>;

constexpr int no_slot = -1;

}  // namespace

// There are as many slots as threads may work at once. A long task gives way by handing its slot to a spare
// thread and joining the queue, so it keeps its own stack and its thread's scratch memory meanwhile.
struct ThreadPool::Shared {
  struct Worker {
    Shared* pool = nullptr;
    int slot = no_slot;
    bool asleep = false;
    std::optional<TurnClock::time_point> turn_began;  // When it first saw others waiting.
    TurnClock::duration turn_length = short_turn;
    std::condition_variable alarm;  // It has been given a slot.
    std::thread thread;
    Placement placement;

    // The caller holds the mutex, and stops working.
    void hand_slot_to(Worker& other) {
      other.slot = std::exchange(slot, no_slot);
      other.placement.bring_here(other.thread.native_handle());
      other.alarm.notify_one();
    }
  };
  // A task to start, or a worker that has given way.
  struct Waiting {
    std::function<void()> task;
    Worker* worker = nullptr;
  };

  explicit Shared(int slots) : slots(slots), slot_alarms(slots) {
    sleepers.reserve(slots);
    spares.reserve(slots);
  }
  ~Shared() { stop(); }  // For when a thread could not be started.

  void stop();
  Lock acquire();
  void announce(Lock& lock, size_t wanted);
  Worker& start_worker(int slot);
  void work(Worker& self);
  bool run_task(Lock& lock, Worker& self);
  bool help_loop(Lock& lock, const Worker& self);
  bool await_slot(Lock& lock, Worker& self);
  void retire(Lock& lock, Worker& self);
  void give_way(Lock& lock, Worker& self, TurnClock::duration turn_left);
  void offer(Loop& loop, size_t helpers);
  void withdraw(Loop& loop, int share);
  void await_helpers(const Loop& loop);
  static void give_way_if_due();
  static int this_slot() { return this_worker ? this_worker->slot : 0; }

  static thread_local Worker* this_worker;

  const int slots;
  std::vector<std::condition_variable> slot_alarms;  // For sleepers. Unlike a worker, a slot never goes.

  std::mutex mutex;  // Guards all that follows, but for the atomics.
  std::list<Worker> workers;
  std::thread retired;  // The last to end, which the next joins.
  TurnQueue<Waiting> tasks;
  std::vector<Loop*> loops;
  std::vector<Worker*> sleepers;  // The last to fall asleep has the warmest cache, and wakes first.
  std::vector<Worker*> spares;    // They have no slot.
  size_t searching = 0;           // Workers that will look for work without being woken.
  bool stopping = false;
  std::condition_variable helper_left;
  std::condition_variable worker_ended;

  std::atomic<bool> tasks_queued{false};
  std::atomic<size_t> fresh_tasks{0};         // Those in the queue that have not started.
  alignas(64) std::atomic<unsigned> news{0};  // Changes when there is new work. Idle workers poll it.
};

thread_local ThreadPool::Shared::Worker* ThreadPool::Shared::this_worker = nullptr;

void ThreadPool::Shared::stop() {
  Lock lock = acquire();
  stopping = true;
  for (Worker* spare : spares) spare->alarm.notify_one();
  announce(lock, slots);
  lock.lock();
  worker_ended.wait(lock, [this] { return workers.empty(); });
  if (retired.joinable()) retired.join();
}

Lock ThreadPool::Shared::acquire() {
  Lock lock(mutex, std::defer_lock);
  lock_eagerly(lock);
  return lock;
}

// Sees to it that `wanted` workers look for work, if so many are idle, and unlocks.
void ThreadPool::Shared::announce(Lock& lock, size_t wanted) {
  for (size_t missing = wanted - std::min(wanted, searching); missing > 0 && !sleepers.empty(); --missing) {
    Worker& worker = *sleepers.back();
    sleepers.pop_back();
    worker.asleep = false;
    ++searching;
    // Waking takes a system call, during which nobody should wait for the mutex.
    const int slot = worker.slot;
    lock.unlock();
    slot_alarms[slot].notify_one();
    if (missing > 1) lock_eagerly(lock);
  }
  if (lock) lock.unlock();
  ++news;
}

// Needs the mutex held.
ThreadPool::Shared::Worker& ThreadPool::Shared::start_worker(int slot) {
  std::list<Worker> fresh(1);
  Worker& worker = fresh.front();
  worker.pool = this;
  worker.slot = slot;
  worker.thread = std::thread([this, &worker] { work(worker); });
  workers.splice(workers.end(), fresh);
  return worker;
}

void ThreadPool::Shared::work(Worker& self) {
  this_worker = &self;
  give_way_at_checkpoints(&tasks_queued, give_way_if_due);
  Lock lock = acquire();
  self.placement.release();
  bool may_spin = false;
  while (self.slot != no_slot || await_slot(lock, self)) {
    self.turn_began.reset();
    self.turn_length = short_turn;
    if (run_task(lock, self) || help_loop(lock, self)) {
      may_spin = true;
    } else if (stopping) {
      break;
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
      slot_alarms[self.slot].wait(lock, [&] { return !self.asleep; });
      --searching;
      may_spin = true;
    }
  }
  retire(lock, self);
}

bool ThreadPool::Shared::run_task(Lock& lock, Worker& self) {
  if (tasks.empty()) return false;
  auto [next, turn_length] = tasks.take(TurnClock::now());
  tasks_queued = !tasks.empty();
  if (next.worker) {
    next.worker->turn_length = turn_length;
    self.hand_slot_to(*next.worker);
    return true;
  }
  --fresh_tasks;
  lock.unlock();
  next.task();
  next.task = nullptr;  // What it holds may post from its destructor.
  lock_eagerly(lock);
  return true;
}

bool ThreadPool::Shared::help_loop(Lock& lock, const Worker& self) {
  for (Loop* loop : loops) {
    const std::optional<int> share = loop->join(self.slot);
    if (!share) continue;
    lock.unlock();
    {
      const WorkingFor working_for(loop->owner());
      // A task may be a client that nobody serves yet, whereas a loop always has its caller.
      while (!tasks_queued && loop->run_one(*share)) continue;
    }
    lock_eagerly(lock);
    if (loop->exhausted()) std::erase(loops, loop);  // The caller of a head start may be long in coming.
    loop->leave(*share);
    helper_left.notify_all();
    return true;
  }
  return false;
}

// False if the thread is not needed.
bool ThreadPool::Shared::await_slot(Lock& lock, Worker& self) {
  if (std::ranges::find(spares, &self) == spares.end()) {
    if (std::ssize(spares) == slots) return false;
    spares.push_back(&self);
  }
  self.alarm.wait(lock, [&] { return self.slot != no_slot || stopping; });
  self.placement.release();
  std::erase(spares, &self);
  return self.slot != no_slot;
}

void ThreadPool::Shared::retire(Lock& lock, Worker& self) {
  std::thread previous = std::exchange(retired, std::move(self.thread));
  this_worker = nullptr;
  workers.remove_if([&](const Worker& worker) { return &worker == &self; });
  worker_ended.notify_all();
  lock.unlock();
  if (previous.joinable()) previous.join();
}

void ThreadPool::Shared::give_way(Lock& lock, Worker& self, TurnClock::duration turn_left) {
  if (tasks.size() <= searching) return;
  const WorkingFor nobody({});
  try {
    if (spares.empty()) spares.push_back(&start_worker(no_slot));
    tasks.put_back({.worker = &self}, turn_left);
  } catch (const std::exception&) {  // With no thread to be had, the task can only go on.
    return;
  }
  self.hand_slot_to(*spares.back());
  spares.pop_back();
  self.alarm.wait(lock, [&] { return self.slot != no_slot; });
  self.placement.release();
}

void ThreadPool::Shared::give_way_if_due() {
  Worker& self = *this_worker;
  const TurnClock::time_point now = TurnClock::now();
  if (!self.turn_began) self.turn_began = now;
  const TurnClock::duration taken = now - *self.turn_began;
  if (taken < self.turn_length && (taken < short_turn || self.pool->fresh_tasks == 0)) return;
  self.turn_began.reset();
  Lock lock = self.pool->acquire();
  self.pool->give_way(lock, self, self.turn_length - taken);
}

void ThreadPool::Shared::offer(Loop& loop, size_t helpers) {
  Lock lock = acquire();
  {
    const WorkingFor nobody({});
    loops.push_back(&loop);
  }
  announce(lock, tasks.size() + helpers);
}

// Once this has returned, no thread uses the loop.
void ThreadPool::Shared::withdraw(Loop& loop, int share) {
  Lock lock = acquire();
  std::erase(loops, &loop);
  loop.leave(share);
  lock.unlock();
  await_helpers(loop);
}

// A helper may have given way in the middle of an index, and then needs a slot to finish it.
void ThreadPool::Shared::await_helpers(const Loop& loop) {
  const auto deserted = [&] { return loop.deserted(); };
  if (spin_until(deserted)) return;
  Lock lock = acquire();
  while (!helper_left.wait_for(lock, short_turn, deserted))
    if (this_worker && this_worker->pool == this) give_way(lock, *this_worker, {});
}

ThreadPool::ThreadPool(int threads) : shared_(std::make_unique<Shared>(std::max(threads, 1))) {
  const Lock lock = shared_->acquire();
  for (int slot = 0; slot < size(); ++slot) shared_->start_worker(slot);
}

// The tasks that are left may use the pool, so it stays whole until they have run.
ThreadPool::~ThreadPool() { shared_->stop(); }

int ThreadPool::size() const { return shared_->slots; }

void ThreadPool::post(std::function<void()> task) {
  Lock lock = shared_->acquire();
  shared_->tasks.add({std::move(task)});
  shared_->tasks_queued = true;
  ++shared_->fresh_tasks;
  shared_->announce(lock, shared_->tasks.size());
}

void ThreadPool::parallel_for(int count, const std::function<void(int)>& body) {
  const int shares = std::min(count, size());
  if (shares <= 1) return for_each_here(std::max(count, 0), body);

  Loop loop(count, shares, body);
  const int share = loop.join(Shared::this_slot()).value_or(0);
  shared_->offer(loop, shares - 1);
  while (loop.run_one(share)) continue;
  shared_->withdraw(loop, share);
  loop.rethrow_failure();
}

// There is a share for each thread, so that one is left for the caller.
ThreadPool::HeadStart::HeadStart(ThreadPool& pool, int count, std::function<void(int)> body)
    : pool_(*pool.shared_),
      body_(std::move(body)),
      loop_(std::make_unique<Loop>(count, pool.size(), body_)),
      helpers_to_wake_(std::min(count, pool.size() - 1)) {
  share_ = loop_->join(Shared::this_slot()).value_or(0);
  pool_.offer(*loop_, 0);
}

ThreadPool::HeadStart::~HeadStart() {
  if (loop_) pool_.withdraw(*loop_, share_);
}

void ThreadPool::HeadStart::hurry() {
  const int helpers = std::exchange(helpers_to_wake_, 0);
  if (helpers == 0 || loop_->exhausted()) return;
  Lock lock = pool_.acquire();
  pool_.announce(lock, pool_.tasks.size() + helpers);
}

bool ThreadPool::HeadStart::done() const { return loop_->is_left_to_one(); }

void ThreadPool::HeadStart::finish() {
  hurry();
  while (loop_->run_one(share_)) continue;
  const std::unique_ptr<Loop> loop = std::move(loop_);
  pool_.withdraw(*loop, share_);
  loop->rethrow_failure();
}

}  // namespace telegl
