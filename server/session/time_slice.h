// How long one client session keeps a thread before the others get their turn.
#pragma once

#include <chrono>
#include <ctime>

namespace telegl::server {

class TimeSlice {
 public:
  bool over() const { return now() >= end_; }

 private:
  // Shorter answers a light client sooner beside a heavy one, and switches more often.
  static constexpr std::chrono::milliseconds length{2};

  // The coarse clock moves only every few milliseconds, but is cheap enough to read after every call.
  static std::chrono::nanoseconds now() {
    timespec time{};
    clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
  }

  std::chrono::nanoseconds end_ = now() + length;
};

}  // namespace telegl::server
