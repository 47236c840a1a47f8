#include "client-shim/gl/completion.h"

#include <thread>

#include "client-shim/connection/traffic.h"

namespace telegl::shim {

bool Completion::is_done() const {
  if (done_) return true;
  const std::shared_ptr<Connection> connection = connection_.lock();
  return !connection || connection->lost();
}

bool Completion::wait(uint64_t nanoseconds, const char* call) {
  if (is_done()) return true;
  if (nanoseconds == 0) {
    std::this_thread::yield();  // A program that polls in a loop may be on the processor that the work needs.
    return false;
  }
  Traffic::of_process().note_round_trip(call);
  // The clock's arithmetic overflows at 292 years.
  constexpr uint64_t longest = uint64_t{1} << 61;
  std::unique_lock lock(mutex_);
  return ended_.wait_for(lock, std::chrono::nanoseconds(std::min(nanoseconds, longest)),
                         [this] { return done_.load(); });
}

void Completion::answer(std::span<const double> values) {
  if (values.size() != 1 || answered_ == answers_.size())
    throw wire::ProtocolError("it did not answer each query with one number");
  answers_[answered_++] = values[0];
}

void Completion::readback(const wire::Region&, wire::Bytes) {
  throw wire::ProtocolError("it sent pixels for a call that reads none");
}

void Completion::end(bool /*carried_out*/) {
  (std::unique_lock(mutex_), done_ = true);
  ended_.notify_all();
}

}  // namespace telegl::shim
