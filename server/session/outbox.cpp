#include "server/session/outbox.h"

#include "proto/compression.h"
#include "proto/printable.h"
#include "proto/stream.h"

namespace telegl::server {
namespace {

constexpr size_t max_reason_bytes = 200;

void compress_data(Frame& frame) {
  std::optional<std::string> compressed = wire::compress(frame.data);
  if (!compressed) return;
  auto owner = std::make_shared<const std::string>(std::move(*compressed));
  frame.message.set_decompressed_size(frame.data.size());
  frame.data = std::as_bytes(std::span(*owner));
  frame.owner = std::move(owner);
}

}  // namespace

void Outbox::end_message(bool acknowledge) {
  ++ended_;
  if (acknowledge) awaited_ = ended_;
}

void Outbox::reply(v1::ServerMessage message) {
  message.set_reply_to(ended_ + 1);
  replies_.push_back({.message = std::move(message)});
}

void Outbox::error(std::string_view call, uint32_t code, std::string_view reason, bool foreseeable) {
  const bool vital = !foreseeable && !std::exchange(call_.has_unforeseen, true);
  if (call_.errors >= max_errors_per_call && !vital) {
    v1::Error& last = errors_[errors_.size() - 1];
    last.set_omitted(last.omitted() + 1);
    return;
  }
  v1::Error& error = *errors_.Add();
  ++call_.errors;
  error.set_context(call_.context);
  error.set_call(std::string(call));
  error.set_sequence(call_.sequence);
  error.set_code(code);
  error.set_unforeseen(!foreseeable);
  error.set_reason(wire::printable(reason, max_reason_bytes));
}

void Outbox::answer(std::span<const double> values) {
  v1::ServerMessage message;
  message.mutable_answer()->mutable_values()->Add(values.begin(), values.end());
  reply(std::move(message));
}

void Outbox::readback(wire::Readback pixels) {
  if (pixels.region.height <= 0 || pixels.row_bytes == 0) return;
  if (pixels.row_bytes > wire::max_part_bytes) throw std::length_error("a row does not fit in a message");
  reply({});
  replies_.back().pixels = std::move(pixels);
}

Frame Outbox::take() {
  Frame frame = replies_.empty() ? Frame{} : take_reply();
  if (compress_) compress_data(frame);
  acknowledged_ = replies_.empty() ? ended_ : replies_.front().message.reply_to() - 1;
  frame.message.set_number(++frames_taken_);
  frame.message.set_acknowledged(acknowledged_);
  frame.message.mutable_errors()->Swap(&errors_);
  call_ = {};
  return frame;
}

Frame Outbox::take_reply() {
  Reply& reply = replies_.front();
  const auto& [region, row_bytes, rows] = reply.pixels;
  Frame frame{.message = reply.message};
  if (rows) {
    const int32_t height =
        std::min<int32_t>(region.height - reply.rows_taken, wire::max_part_bytes / row_bytes);
    v1::ReadbackPart& part = *frame.message.mutable_readback();
    part.set_x(region.x);
    part.set_y(region.y + reply.rows_taken);
    part.set_width(region.width);
    part.set_height(height);
    frame.data = {rows.get() + reply.rows_taken * row_bytes, height * row_bytes};
    frame.owner = rows;
    reply.rows_taken += height;
  }
  if (reply.rows_taken == region.height) replies_.pop_front();
  return frame;
}

}  // namespace telegl::server
