// Measures a link by the traffic that crosses it anyway.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace telegl::shim {

class LinkMeter {
 public:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  // From a message's leaving to its acknowledgement, which includes the server's work.
  void note_exchange(Seconds taken) {
    round_trip_ = round_trip_.count() > 0 ? std::min(round_trip_, taken) : taken;
  }
  // The shortest so far, or zero.
  Seconds round_trip() const { return round_trip_; }

  // The two clocks differ by a constant, which the quickest crossing gives away. Whatever a message takes
  // beyond that, once the one before it is out of its way, is the time that its bytes take.
  void note_arrival(Seconds sent, Seconds arrived, size_t bytes) {
    const Seconds lag = arrived - sent;
    quickest_ = has_arrivals_ ? std::min(quickest_ + (arrived - last_arrival_) * clock_drift, lag) : lag;
    const Seconds start = has_arrivals_ ? std::max(sent + quickest_, last_arrival_) : arrived;
    last_arrival_ = arrived;
    has_arrivals_ = true;
    if (bytes < fewest_bytes) return;
    bytes_ = bytes_ * memory + static_cast<double>(bytes);
    time_ = time_ * memory + std::max(arrived - start, Seconds(1e-6));
  }
  // Bytes a second from the server, or zero.
  uint64_t speed() const { return bytes_ > 0 ? static_cast<uint64_t>(bytes_ / time_.count()) : 0; }

 private:
  static constexpr double clock_drift = 2e-4;
  static constexpr size_t fewest_bytes = 4 << 10;  // Fewer would measure the scheduler.
  static constexpr double memory = 0.9;            // More is steadier, and slower to follow a change.

  Seconds round_trip_{};
  bool has_arrivals_ = false;
  Seconds quickest_{};
  Seconds last_arrival_{};
  double bytes_ = 0;
  Seconds time_{};
};

}  // namespace telegl::shim
