// How busy the server is.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <ctime>

namespace telegl::server {

class LoadMeter {
 public:
  explicit LoadMeter(int threads) : threads_(threads) {}

  // One thread calls this at intervals.
  void sample() {
    const auto now = std::chrono::steady_clock::now();
    const std::clock_t used = std::clock();
    const double offered = std::chrono::duration<double>(now - sampled_at_).count() * threads_;
    load_ = std::min(static_cast<double>(used - used_) / CLOCKS_PER_SEC / offered, 1.0);
    sampled_at_ = now;
    used_ = used;
  }

  // The share of its threads' time that the process used between the last two samples.
  double load() const { return load_; }

 private:
  int threads_;
  std::chrono::steady_clock::time_point sampled_at_ = std::chrono::steady_clock::now();
  std::clock_t used_ = std::clock();
  std::atomic<double> load_ = 0;
};

}  // namespace telegl::server
