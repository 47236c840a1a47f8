// One parallel loop: its indices, dealt out in consecutive shares that threads may steal from.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <vector>

#include "render-core/quota/work_owner.h"

namespace telegl {

class Loop {
 public:
  Loop(int count, int shares, const std::function<void(int)>& body);

  // Reserves the share that `thread` had in earlier loops, so that it meets the data it has cached, or
  // else any free one. Fails if all are taken or no index is left. The pool's mutex guards both calls.
  std::optional<int> join(int thread);
  // The loop may be destroyed as soon as the last thread has left.
  void leave(int share);
  const WorkOwner& owner() const { return owner_; }
  bool deserted() const { return members_ == 0; }
  // Whether every index has been taken, and whether all but one thread have then left.
  bool exhausted() const;
  bool is_left_to_one() const { return exhausted() && members_ == 1; }

  // Runs the next index of `share`, or else the last of another. Returns false when none is left.
  bool run_one(int share);

  // Call once the loop is deserted.
  void rethrow_failure() const;

 private:
  struct alignas(8) Range {
    int begin;
    int end;
  };
  struct alignas(64) Share {  // A cache line each, so that threads meet only when they steal.
    std::atomic<Range> indices;
    bool reserved = false;

    bool empty() const;
    std::optional<int> take(bool from_front);
  };

  const std::function<void(int)>& body_;
  const WorkOwner owner_ = WorkOwner::current();
  std::vector<Share> shares_;
  std::atomic<int> members_{0};
  std::atomic<bool> failed_{false};
  std::exception_ptr failure_;
};

}  // namespace telegl
