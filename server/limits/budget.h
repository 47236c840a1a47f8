// A limited amount of something, which may be a part of a larger one: a client's of its tenant's, a tenant's
// of the server's. Any thread may use it.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <utility>

namespace telegl::server {

class Budget {
 public:
  explicit Budget(uint64_t limit, std::shared_ptr<Budget> whole = nullptr)
      : limit_(limit), whole_(std::move(whole)) {}

  struct Outcome {
    const Budget* lacking = nullptr;
    explicit operator bool() const { return !lacking; }
  };
  // Takes `amount` from this and from all above it, or from none.
  [[nodiscard]] Outcome try_take(uint64_t amount, bool may_overdraw = false);
  void give_back(uint64_t amount);

  uint64_t limit() const { return limit_; }
  uint64_t used() const { return used_; }
  // Whether it has lacked something since this was last asked.
  bool has_run_short() { return short_.exchange(false); }

 private:
  const uint64_t limit_;
  const std::shared_ptr<Budget> whole_;
  std::atomic<uint64_t> used_ = 0;
  std::atomic<bool> short_ = false;
};

}  // namespace telegl::server
