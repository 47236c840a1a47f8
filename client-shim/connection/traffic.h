// What has crossed the wire in this process, for TELEGL_LOG=stats. Any thread may use it.
#pragma once

#include <atomic>
#include <chrono>
#include <map>
#include <mutex>
#include <string_view>

namespace telegl::shim {

class Traffic {
 public:
  struct Direction {
    std::atomic<uint64_t> content = 0;  // Before the cache, tiles and compression.
    std::atomic<uint64_t> wire = 0;
    std::atomic<uint64_t> shared = 0;
  };

  static Traffic& of_process();

  // `cause` lasts as long as the process.
  void note_round_trip(std::string_view cause);
  // From the program's swap until the frame has gone to the X server.
  void note_frame_shown(std::chrono::duration<double, std::milli> lag);
  void report();

  std::atomic<uint64_t> calls = 0;

  std::atomic<uint64_t> cached = 0;
  std::atomic<uint64_t> resumptions = 0;
  Direction sent;
  Direction received;

 private:
  std::mutex mutex_;
  std::map<std::string_view, uint64_t> round_trips_;
  uint64_t frames_ = 0;
  double total_lag_ = 0;
  double longest_lag_ = 0;
};

}  // namespace telegl::shim
