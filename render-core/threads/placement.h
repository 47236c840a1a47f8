// Wakes a sleeping thread on the processor that the waker is about to leave. Left to itself, the kernel sees
// that processor as busy, and often queues the thread behind another while this one falls idle.
#pragma once

#include <pthread.h>
#include <sched.h>

#include <optional>

namespace telegl {

// For one thread. Where the system refuses, the thread wakes wherever it would have.
class Placement {
 public:
  // By the waker, while `thread` sleeps.
  void bring_here(pthread_t thread) {
    const int processor = sched_getcpu();
    cpu_set_t allowed, here;
    if (processor < 0 || processor >= CPU_SETSIZE ||
        pthread_getaffinity_np(thread, sizeof allowed, &allowed) != 0)
      return;
    CPU_ZERO(&here);
    CPU_SET(processor, &here);
    if (pthread_setaffinity_np(thread, sizeof here, &here) == 0) allowed_ = allowed;
  }

  // By the thread, once it is awake.
  void release() {
    if (allowed_) sched_setaffinity(0, sizeof *allowed_, &*allowed_);
    allowed_.reset();
  }

 private:
  std::optional<cpu_set_t> allowed_;
};

}  // namespace telegl
