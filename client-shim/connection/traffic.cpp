#include "client-shim/connection/traffic.h"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "client-shim/connection/host_process.h"
#include "client-shim/connection/log.h"

namespace telegl::shim {
namespace {

std::string account_of(const Traffic::Direction& direction) {
  using std::to_string;
  const uint64_t tenths = 10 * direction.content / std::max<uint64_t>(direction.wire, 1);
  return to_string(direction.wire) + " bytes for " + to_string(direction.content) + " (" +
         to_string(tenths / 10) + "." + to_string(tenths % 10) + "x), and " + to_string(direction.shared) +
         " through shared memory";
}

}  // namespace

Traffic& Traffic::of_process() { return per_process<Traffic>(); }

void Traffic::note_round_trip(std::string_view cause) {
  const std::lock_guard lock(mutex_);
  ++round_trips_[cause];
}

void Traffic::note_frame_shown(std::chrono::duration<double, std::milli> lag) {
  const std::lock_guard lock(mutex_);
  ++frames_;
  total_lag_ += lag.count();
  longest_lag_ = std::max(longest_lag_, lag.count());
}

void Traffic::report() {
  using std::to_string;
  const std::lock_guard lock(mutex_);
  log_line("stats: " + to_string(calls) + " calls, " + to_string(resumptions) + " resumptions");
  if (frames_ > 0)
    log_line("stats: " + to_string(frames_) + " frames shown, behind by " +
             to_string(std::lround(total_lag_ / static_cast<double>(frames_))) + " ms on average and " +
             to_string(std::lround(longest_lag_)) + " ms at most");
  log_line("stats: sent " + account_of(sent) + "; the cache saved " + to_string(cached));
  log_line("stats: received " + account_of(received));
  std::vector<std::pair<std::string_view, uint64_t>> causes(round_trips_.begin(), round_trips_.end());
  std::ranges::stable_sort(causes, std::greater(), [](const auto& cause) { return cause.second; });
  for (const auto& [cause, count] : causes)
    log_line("stats: " + to_string(count) + (count == 1 ? " round trip for " : " round trips for ") +
             std::string(cause));
}

}  // namespace telegl::shim
