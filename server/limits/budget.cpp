#include "server/limits/budget.h"

namespace telegl::server {
namespace {

// Room for a full window of messages each way, and in a large budget for those of many clients.
uint64_t overdraft_of(uint64_t limit) { return limit / 8 + (uint64_t{24} << 20); }

}  // namespace

Budget::Outcome Budget::try_take(uint64_t amount, bool may_overdraw) {
  const uint64_t most = limit_ + (may_overdraw ? overdraft_of(limit_) : 0);
  uint64_t used = used_.load(std::memory_order_relaxed);
  do {
    if (amount > most || used > most - amount) {
      // No amount of tidying would make room for more than the whole.
      if (amount <= limit_) short_ = true;
      return {this};
    }
  } while (!used_.compare_exchange_weak(used, used + amount, std::memory_order_relaxed));
  const Outcome outcome = whole_ ? whole_->try_take(amount, may_overdraw) : Outcome{};
  if (!outcome) used_ -= amount;
  return outcome;
}

void Budget::give_back(uint64_t amount) {
  used_ -= amount;
  if (whole_) whole_->give_back(amount);
}

}  // namespace telegl::server
