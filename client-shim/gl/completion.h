// Calls that the server has been sent, and that any thread may poll or wait for: what fences and the results
// of queries are made of.
#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "client-shim/connection/connection.h"

namespace telegl::shim {

class Completion final : public LateReceiver {
 public:
  static constexpr uint64_t forever = UINT64_MAX;

  // The calls answer with a number each.
  Completion(std::weak_ptr<Connection> connection, size_t answers)
      : connection_(std::move(connection)), answers_(answers) {}

  // It is also done once the server is lost, so that nobody waits for it in vain.
  bool is_done() const;
  // Whether it is done within that time. If it has to wait, that counts as a round trip for `call`.
  bool wait(uint64_t nanoseconds, const char* call);
  // Once it is done. 0 if the answer never came.
  double answer_at(size_t index) const { return done_ ? answers_[index] : 0; }

 private:
  void answer(std::span<const double> values) override;
  void readback(const wire::Region&, wire::Bytes) override;
  void end(bool carried_out) override;

  const std::weak_ptr<Connection> connection_;
  std::vector<double> answers_;
  size_t answered_ = 0;
  std::atomic<bool> done_ = false;
  std::mutex mutex_;
  std::condition_variable ended_;
};

}  // namespace telegl::shim
