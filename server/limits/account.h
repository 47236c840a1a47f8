// The memory of one client. It draws on its budget in granules, so that an allocation seldom touches a
// counter that other clients share.
#pragma once

#include <algorithm>
#include <mutex>

#include "render-core/quota/work_owner.h"
#include "server/limits/budget.h"

namespace telegl::server {

class Account final : public Quota {
 public:
  // It outlives the last of these pointers by as long as anything that it has paid for does.
  static std::shared_ptr<Account> open(uint64_t limit, std::shared_ptr<Budget> whole);

  bool charge(size_t bytes, bool may_overdraw) override;
  void refund(size_t bytes) override;

  uint64_t used() const { return used_ - held_open; }

  // How far past a limit the state of refused calls may go, so that it stays what the shim's is.
  static uint64_t reserve_of(uint64_t limit) { return limit / 64; }
  // So many new objects fit in that, even if they are mipmapped cubes.
  static uint32_t object_allowance(uint64_t limit) {
    return std::clamp<uint64_t>(reserve_of(limit) / (16 << 10), 1, UINT32_MAX);
  }

 private:
  // Keeps the balance above zero, at which the account deletes itself.
  static constexpr int64_t held_open = 1;
  // Larger touches the budgets less often, and keeps more of them from other clients.
  static constexpr int64_t granule = 256 << 10;

  Account(uint64_t limit, std::shared_ptr<Budget> whole) : budget_(limit, std::move(whole)) {}
  ~Account() override { budget_.give_back(drawn_); }

  enum class Need : uint8_t { ordinary, recovery, overdraft };
  bool draw_and_charge(int64_t amount, Need need);
  void settle(int64_t leaving);

  std::atomic<int64_t> used_ = held_open;
  std::atomic<int64_t> drawn_ = 0;
  std::atomic<int64_t> spare_ = granule;  // What it may keep drawn beyond its use.
  std::atomic<bool> overdrawn_ = false;   // It, or a budget above it, is past its limit.
  std::mutex mutex_;                      // For changing drawn_.
  uint64_t reserve_spent_ = 0;            // Since it was last within its limits.
  Budget budget_;
};

}  // namespace telegl::server
