// Whose work a thread is doing: who pays for its memory, and whether anyone still wants the result.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <utility>

namespace telegl {

// Any thread may use it. It lives until all that it has paid for has been refunded.
class Quota {
 public:
  virtual ~Quota() = default;
  // False if it refuses. An overdraft goes somewhat past the limit, so that a client at its limit can
  // still be told so, and can still delete things.
  virtual bool charge(size_t bytes, bool may_overdraw) = 0;
  virtual void refund(size_t bytes) = 0;
};

struct WorkOwner {
  Quota* quota = nullptr;
  const std::atomic<bool>* gone = nullptr;
  bool may_overdraw = false;

  // That of the calling thread. In a client's own process it is always empty.
  static WorkOwner& current();

  WorkOwner with_overdraft(bool allowed) const { return {quota, gone, allowed}; }
};

// The calling thread works for `owner` while this lives.
class WorkingFor {
 public:
  explicit WorkingFor(const WorkOwner& owner) : before_(std::exchange(WorkOwner::current(), owner)) {}
  ~WorkingFor() { WorkOwner::current() = before_; }
  WorkingFor(const WorkingFor&) = delete;
  WorkingFor& operator=(const WorkingFor&) = delete;

 private:
  WorkOwner before_;
};

// Memory that does not come from operator new, which the server charges for by itself.
class Charge {
 public:
  Charge() = default;
  // To the thread's owner. Throws std::bad_alloc.
  explicit Charge(size_t bytes) { raise_to(bytes); }
  Charge(Charge&& other) noexcept { swap(other); }
  Charge& operator=(Charge other) noexcept {
    swap(other);
    return *this;
  }
  ~Charge() {
    if (quota_) quota_->refund(bytes_);
  }

  // Throws std::bad_alloc, and then is as it was.
  void raise_to(size_t bytes);

 private:
  void swap(Charge& other) noexcept {
    std::swap(quota_, other.quota_);
    std::swap(bytes_, other.bytes_);
  }

  Quota* quota_ = nullptr;
  size_t bytes_ = 0;
};

struct Abandoned : std::exception {
  const char* what() const noexcept override { return "the work's client has gone"; }
};

// Long work calls this every so often, with no lock held. It may let other clients' work go first, and it
// throws Abandoned if the owner has gone. It takes a few nanoseconds when it does neither.
void checkpoint();

// For a thread pool: what the calling thread's checkpoints do while `others_wait` is true.
void give_way_at_checkpoints(const std::atomic<bool>* others_wait, void (*give_way)());

}  // namespace telegl
