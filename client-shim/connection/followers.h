// What stands between the replies to a message and those who asked.
#pragma once

#include <functional>
#include <future>

#include "client-shim/connection/connection.h"
#include "client-shim/connection/link.h"

namespace telegl::shim {

// For a thread that waits.
class Waiter : public Follower {
 public:
  void end(bool carried_out) override;
  // Whether the message was carried out.
  bool wait();

 protected:
  // Calls work(0) here and work(1) on the waiting thread, or here too if that is slow to wake.
  void share(const std::function<void(int)>& work);

 private:
  std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<bool> carried_out_;
  std::optional<std::packaged_task<void()>> offer_;
};

// Waits for the replies to a batch.
class CallWaiter final : public Waiter {
 public:
  explicit CallWaiter(ReplyReceiver& receiver) : receiver_(receiver) {}
  void reply(const Reply& reply) override;

 private:
  ReplyReceiver& receiver_;
};

// Hands on the answers to a batch that nobody waits for.
class AnswerFollower final : public Follower {
 public:
  explicit AnswerFollower(std::shared_ptr<LateReceiver> receiver) : receiver_(std::move(receiver)) {}
  void reply(const Reply& reply) override;
  void end(bool carried_out) override { receiver_->end(carried_out); }

 private:
  std::shared_ptr<LateReceiver> receiver_;
};

// Waits for a context or a surface.
class CreationWaiter final : public Waiter {
 public:
  void reply(const Reply& reply) override;
  bool had_memory() const { return had_memory_; }

 private:
  bool had_memory_ = true;
};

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
