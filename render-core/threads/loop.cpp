#include "render-core/threads/loop.h"

#include <algorithm>

namespace telegl {

bool Loop::Share::empty() const {
  const Range range = indices.load(std::memory_order_relaxed);
  return range.begin == range.end;
}

std::optional<int> Loop::Share::take(bool from_front) {
  Range range = indices.load(std::memory_order_relaxed);
  while (range.begin != range.end) {
    const Range rest = from_front ? Range{range.begin + 1, range.end} : Range{range.begin, range.end - 1};
    if (indices.compare_exchange_weak(range, rest, std::memory_order_relaxed))
      return from_front ? range.begin : rest.end;
  }
  return std::nullopt;
}

Loop::Loop(int count, int shares, const std::function<void(int)>& body) : body_(body), shares_(shares) {
  const auto boundary = [&](int share) { return static_cast<int>(int64_t{count} * share / shares); };
  for (int share = 0; share < shares; ++share)
    shares_[share].indices.store({boundary(share), boundary(share + 1)}, std::memory_order_relaxed);
}

bool Loop::exhausted() const { return std::ranges::all_of(shares_, &Share::empty); }

std::optional<int> Loop::join(int thread) {
  if (exhausted()) return std::nullopt;
  for (size_t step = 0; step < shares_.size(); ++step) {
    const size_t share = (thread + step) % shares_.size();
    if (shares_[share].reserved) continue;
    shares_[share].reserved = true;
    ++members_;
    return static_cast<int>(share);
  }
  return std::nullopt;
}

void Loop::leave(int share) {
  shares_[share].reserved = false;
  --members_;
}

bool Loop::run_one(int share) {
  std::optional<int> index = shares_[share].take(true);
  for (size_t step = 1; !index && step < shares_.size(); ++step)
    index = shares_[(share + step) % shares_.size()].take(false);
  if (!index) return false;
  try {
    checkpoint();
    body_(*index);
  } catch (...) {
    if (!failed_.exchange(true)) failure_ = std::current_exception();
  }
  return true;
}

void Loop::rethrow_failure() const {
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace telegl
