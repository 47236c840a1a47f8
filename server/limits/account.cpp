#include "server/limits/account.h"

namespace telegl::server {

std::shared_ptr<Account> Account::open(uint64_t limit, std::shared_ptr<Budget> whole) {
  return {new Account(limit, std::move(whole)), [](Account* account) {
            account->spare_ = 0;
            account->refund(held_open);
          }};
}

bool Account::charge(size_t bytes, bool may_overdraw) {
  constexpr size_t absurd = size_t{1} << 48;
  if (bytes >= absurd) return false;
  const auto amount = static_cast<int64_t>(bytes);
  if (may_overdraw || !overdrawn_.load(std::memory_order_relaxed)) {
    for (int64_t used = used_.load(std::memory_order_relaxed);
         used + amount <= drawn_.load(std::memory_order_relaxed);)
      if (used_.compare_exchange_weak(used, used + amount, std::memory_order_relaxed)) return true;
  }
  // A handler of std::bad_alloc has to be able to recover.
  const bool is_recovering = std::uncaught_exceptions() > 0 || std::current_exception();
  return draw_and_charge(amount, may_overdraw    ? Need::overdraft
                                 : is_recovering ? Need::recovery
                                                 : Need::ordinary);
}

bool Account::draw_and_charge(int64_t amount, Need need) {
  const std::lock_guard lock(mutex_);
  const int64_t lacking = std::max<int64_t>(used_ + amount - drawn_, 0);
  const int64_t drawing = budget_.try_take(lacking + granule) ? lacking + granule : lacking;
  const bool is_over = drawing == lacking && !budget_.try_take(lacking);
  const uint64_t reserve_spent = !is_over ? 0 : reserve_spent_ + (need == Need::recovery ? amount : 0);
  if (is_over && (need == Need::ordinary || reserve_spent > reserve_of(budget_.limit()) ||
                  !budget_.try_take(lacking, true)))
    return false;
  reserve_spent_ = reserve_spent;
  overdrawn_ = is_over;
  drawn_ += drawing;
  used_ += amount;
  return true;
}

// Once the balance has been lowered, another thread may delete the account.
void Account::refund(size_t bytes) {
  const auto amount = static_cast<int64_t>(bytes);
  constexpr auto relaxed = std::memory_order_relaxed;
  if (drawn_.load(relaxed) - used_.load(relaxed) + amount > 2 * spare_.load(relaxed) ||
      overdrawn_.load(relaxed))
    settle(amount);
  if (used_.fetch_sub(amount, std::memory_order_acq_rel) == amount) delete this;
}

void Account::settle(int64_t leaving) {
  const std::lock_guard lock(mutex_);
  const int64_t surplus = drawn_ - (used_ - leaving) - (overdrawn_ ? 0 : spare_.load());
  if (surplus <= 0) return;
  drawn_ -= surplus;
  budget_.give_back(surplus);
}

}  // namespace telegl::server
