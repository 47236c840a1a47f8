// What a client session has yet to send, and how it is cut into messages. One thread uses it at a time.
#pragma once

#include <deque>
#include <optional>

#include "proto/engine.h"
#include "telegl/v1/renderer.pb.h"

namespace telegl::server {

// A message, and the bytes of its data field, which `owner` keeps alive.
struct Frame {
  v1::ServerMessage message;
  wire::Bytes data;
  std::shared_ptr<const void> owner;
};

class Outbox final : public wire::Replies {
 public:
  void use_compression(bool compress) { compress_ = compress; }

  // Replies come of the message after the last that ended, and errors of the last call begun.
  void end_message(bool acknowledge);
  void begin_call(wire::ContextId context, uint64_t sequence) { call_ = {context, sequence}; }

  void reply(v1::ServerMessage message);
  void error(std::string_view call, uint32_t code, std::string_view reason, bool foreseeable) override;
  void answer(std::span<const double> values) override;
  void readback(wire::Readback pixels) override;

  bool empty() const { return replies_.empty() && errors_.empty() && acknowledged_ >= awaited_; }
  // Whether calls should wait until some of it has been taken.
  bool backed_up() const { return !replies_.empty() || errors_.size() >= max_waiting_errors; }

  // The next message, with the errors and the acknowledgement that can go along. It must not be empty.
  Frame take();

 private:
  // More of either tells a user more, and makes the largest message larger.
  static constexpr int max_waiting_errors = 256;
  static constexpr int max_errors_per_call = 16;

  struct Call {
    wire::ContextId context = 0;
    uint64_t sequence = 0;
    int errors = 0;
    bool has_unforeseen = false;
  };
  struct Reply {
    v1::ServerMessage message;
    wire::Readback pixels;
    int32_t rows_taken = 0;
  };

  Frame take_reply();

  bool compress_ = false;
  Call call_;
  std::deque<Reply> replies_;
  google::protobuf::RepeatedPtrField<v1::Error> errors_;
  uint64_t frames_taken_ = 0;
  // Numbers of client messages.
  uint64_t ended_ = 0;
  uint64_t awaited_ = 0;
  uint64_t acknowledged_ = 0;
};

}  // namespace telegl::server
