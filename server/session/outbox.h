// What a client session has yet to send. One thread fills it while another takes from it, so that a frame is
// compressed while the next is drawn.
#pragma once

#include <atomic>
#include <deque>
#include <functional>
#include <mutex>

#include "proto/shared_memory.h"
#include "server/session/part_cutter.h"

namespace telegl::server {

class Outbox final : public wire::Replies {
 public:
  // Told of every error as it is raised, whether or not it is ever sent.
  using ErrorListener = std::function<void(const v1::Error&)>;

  Outbox() = default;
  explicit Outbox(ErrorListener listener) : listener_(std::move(listener)) {}

  // Replies come of the message after the last that ended, and errors of the last call begun.
  void end_message(bool acknowledge);
  void begin_call(wire::ContextId context, uint64_t sequence) { call_ = {context, sequence}; }
  // For the readbacks of the message that is being carried out.
  void offer_reply_buffer(std::shared_ptr<wire::SharedMemory> memory, std::span<std::byte> buffer);

  void reply(v1::ServerMessage message);
  void error(std::string_view call, uint32_t code, std::string_view reason, bool foreseeable) override;
  void answer(std::span<const double> values) override;
  std::shared_ptr<std::byte[]> reply_buffer(size_t bytes) override;
  void readback(wire::Readback pixels) override;

  // Nobody will read what is added from now on, so it is dropped, and calls never wait for it.
  void close();

  bool empty() const;
  // Whether the next message has many pixels to go through.
  bool is_laborious() const;
  // Whether calls should wait until some of it has been taken.
  bool backed_up() const { return backed_up_.load(std::memory_order_relaxed); }

  // The next message, with the errors and the acknowledgement that can go along. It must not be empty.
  OutgoingMessage take(const PartEncoding& encoding = {});

 private:
  // More of either tells a user more, and makes the largest message larger.
  static constexpr int max_waiting_errors = 256;
  static constexpr int max_errors_per_call = 16;
  // One is being sent while the next is made.
  static constexpr size_t max_waiting_replies = 2;

  struct Call {
    wire::ContextId context = 0;
    uint64_t sequence = 0;
    int errors = 0;
    bool has_unforeseen = false;
  };
  struct Reply {
    v1::ServerMessage message;
    wire::Readback pixels;
  };

  void add(Reply reply);
  void measure();

  // The filling thread's own.
  ErrorListener listener_;
  Call call_;
  std::shared_ptr<wire::SharedMemory> memory_;
  std::span<std::byte> reply_buffer_;

  PartCutter cutter_;  // The taking thread's own.

  mutable std::mutex mutex_;
  std::deque<Reply> replies_;
  google::protobuf::RepeatedPtrField<v1::Error> errors_;
  std::atomic<bool> backed_up_ = false;
  bool is_closed_ = false;
  uint64_t frames_taken_ = 0;
  // Numbers of client messages.
  uint64_t ended_ = 0;
  uint64_t awaited_ = 0;
  uint64_t acknowledged_ = 0;
};

}  // namespace telegl::server
