// Contexts that share objects. Each batches its own calls, and yet the server must meet their uses of those
// objects in the order in which the shim's state machine did, or the two would disagree on what a name means.
#pragma once

#include <mutex>

#include "client-shim/connection/host_process.h"
#include "client-shim/gl/completion.h"
#include "render-core/state/context/context.h"

namespace telegl::shim {

class CallStream;

// What a call does to shared objects.
enum class Access : uint8_t { reads, alters };

class ShareGroup {
 public:
  // It covers the objects, and a call on one from when it is run until it has its place in the order.
  using Lock = std::unique_lock<std::recursive_mutex>;
  // In a forked child the mutex may be held by a thread that is no more.
  Lock lock() { return Lock(origin_.is_inherited() ? per_process<std::recursive_mutex>() : mutex_); }
  bool is_locked() { return !Lock(mutex_, std::try_to_lock); }

  // All else needs the lock held.

  // Sends those calls of other streams that must come before this access of `stream`'s.
  void make_way(const CallStream& stream, Access access);
  // Makes way, and notes that `stream` has queued such a call, or that it no longer holds any.
  void note_queued(CallStream& stream, Access access);
  void note_sent(CallStream& stream) { std::erase(queuing_, &stream); }

  const std::shared_ptr<state::SharedObjects> objects = std::make_shared<state::SharedObjects>();
  state::Names<Completion> fences;
  uint32_t last_orphan_seen = 0;  // Where the search for deleted buffers that nothing uses has got to.

 private:
  Origin origin_;
  std::recursive_mutex mutex_;
  // The streams that hold calls on shared objects: any number that read, or one that alters.
  std::vector<CallStream*> queuing_;
  Access queued_ = Access::reads;
};

}  // namespace telegl::shim
