// Busy waiting, for waits that are likely to end sooner than a sleeping thread could be woken.
#pragma once

#include <chrono>
#include <mutex>

namespace telegl {

// Long enough to span the gap between back-to-back loops. Longer wastes a core that a client could use.
inline constexpr std::chrono::microseconds spin_time{40};

inline void relax_processor() {
#if defined(__x86_64__) || defined(__i386__)
  __builtin_ia32_pause();
#endif
}

// Polls `condition` for at most spin_time, and returns whether it came true.
template <class Condition>
bool spin_until(Condition condition) {
  if (condition()) return true;
  const auto deadline = std::chrono::steady_clock::now() + spin_time;
  do {
    relax_processor();
    if (condition()) return true;
  } while (std::chrono::steady_clock::now() < deadline);
  return false;
}

// For a mutex that is only ever held briefly: std::mutex alone would sleep at the first collision.
inline void lock_eagerly(std::unique_lock<std::mutex>& lock) {
  if (!spin_until([&] { return lock.try_lock(); })) lock.lock();
}

}  // namespace telegl
