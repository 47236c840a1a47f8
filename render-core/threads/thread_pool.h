// The threads that every client's work shares.
#pragma once

#include <functional>
#include <memory>

#include "render-core/quota/work_owner.h"

namespace telegl {

class Loop;

class ThreadPool {
  struct Shared;

 public:
  // `threads` counts all that work at once: a loop started by a posted task uses that many, itself included.
  explicit ThreadPool(int threads);
  // Runs the tasks that are still queued, then joins.
  ~ThreadPool();

  int size() const;

  // Runs `task` on a pool thread. Tasks start in the order posted, and before threads help with loops.
  // One that has a owner gives way at a checkpoint once it has kept others waiting: see TurnQueue.
  void post(std::function<void()> task);

  // Calls body(0) to body(count - 1), on the calling thread and on any idle ones, and returns when all
  // have returned. Any thread may call it. The first exception that a body throws is rethrown here.
  // Every body works for the caller's owner, and comes after a checkpoint.
  void parallel_for(int count, const std::function<void(int)>& body);

  // The same if it is `worth_sharing`, and otherwise on the calling thread alone.
  void for_each(bool worth_sharing, size_t count, const auto& body) {
    if (worth_sharing) return parallel_for(static_cast<int>(count), std::cref(body));
    for_each_here(count, body);
  }

  // A parallel_for that threads begin when they run out of work, while its caller does something else.
  // `count` is positive.
  class HeadStart {
   public:
    HeadStart(ThreadPool& pool, int count, std::function<void(int)> body);
    // Waits for the threads that are at work on it. What they have not done is left undone.
    ~HeadStart();
    HeadStart(const HeadStart&) = delete;
    HeadStart& operator=(const HeadStart&) = delete;

    // Wakes sleeping threads for it too. Only the first call does anything.
    void hurry();
    // Whether finish() would have nothing to do or to wait for.
    bool done() const;
    // Returns or throws as parallel_for does. After that it is fit only to be destroyed.
    void finish();

   private:
    Shared& pool_;
    std::function<void(int)> body_;
    std::unique_ptr<Loop> loop_;
    int share_ = 0;
    int helpers_to_wake_;
  };

 private:
  static void for_each_here(size_t count, const auto& body) {
    for (size_t index = 0; index < count; ++index) {
      checkpoint();
      body(static_cast<int>(index));
    }
  }

  std::unique_ptr<Shared> shared_;
};

}  // namespace telegl
