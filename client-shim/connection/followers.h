// What stands between the replies to a message and those who asked.
#pragma once

#include <functional>

#include "client-shim/connection/connection.h"
#include "client-shim/connection/link.h"

namespace telegl::shim {

// For a thread that waits.
class Waiter final : public Follower {
 public:
  explicit Waiter(std::function<void(const Reply&)> on_reply) : on_reply_(std::move(on_reply)) {}

  void reply(const Reply& reply) override { on_reply_(reply); }
  void end(bool carried_out) override;
  // Whether the message was carried out.
  bool wait();

 private:
  std::function<void(const Reply&)> on_reply_;
  std::mutex mutex_;
  std::condition_variable ended_;
  std::optional<bool> carried_out_;
};

void hand_over(const Reply& reply, ReplyReceiver& receiver);

// Hands the parts of one frame to its receiver, if they are what was asked for.
class FrameChecker final : public Follower {
 public:
  explicit FrameChecker(const FrameRequest& request);

  void reply(const Reply& reply) override;
  void end(bool carried_out) override { receiver_->end(carried_out && next_row_ == height_); }

 private:
  size_t row_bytes_;
  int32_t width_;
  int32_t height_;
  bool wants_whole_;
  int32_t next_row_ = 0;
  std::shared_ptr<FrameReceiver> receiver_;
};

}  // namespace telegl::shim
