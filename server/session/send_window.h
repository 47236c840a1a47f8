// Frames between the outbox and the client: those yet to be written, and those that may be needed again.
#pragma once

#include <deque>

#include "proto/stream.h"
#include "server/session/outgoing_message.h"

namespace telegl::server {

class SendWindow {
 public:
  // One frame is made while the one before it is being written.
  bool is_open() const { return !has_unwritten() && bytes_ < wire::window_bytes; }
  bool has_unwritten() const { return written_ < frames_.size(); }

  void add(OutgoingMessage frame) {
    const size_t cost = frame.size() + wire::message_overhead_bytes;
    frames_.push_back({std::move(frame), cost});
    bytes_ += cost;
  }

  // It counts as written from now on.
  OutgoingMessage& next() { return frames_[written_++].frame; }
  uint64_t last_written() const { return confirmed_ + written_; }

  // Drops the frames up to `number`, which have been written.
  void confirm(uint64_t number) {
    for (; confirmed_ < number; ++confirmed_, --written_) {
      bytes_ -= frames_.front().cost;
      frames_.pop_front();
    }
  }

  // Has those after `received` written again. False if some of them are gone, or it has not been made.
  bool rewind(uint64_t received) {
    if (received < confirmed_ || received - confirmed_ > frames_.size()) return false;
    written_ = received - confirmed_;
    confirm(received);
    return true;
  }

 private:
  struct Kept {
    OutgoingMessage frame;
    size_t cost;
  };

  std::deque<Kept> frames_;
  uint64_t confirmed_ = 0;
  size_t written_ = 0;
  size_t bytes_ = 0;
};

}  // namespace telegl::server
