#include "server/session/outbox.h"

#include <cstring>

#include "proto/printable.h"
#include "render-core/quota/work_owner.h"

namespace telegl::server {
namespace {

constexpr size_t max_call_name_bytes = 64;
constexpr size_t max_reason_bytes = 200;
// Less is sent sooner than another thread could be woken for it.
constexpr size_t laborious_bytes = 64 << 10;

size_t bytes_of(const wire::Readback& pixels) { return pixels.row_bytes * pixels.region.height; }

}  // namespace

void Outbox::end_message(bool acknowledge) {
  reply_buffer_ = {};
  const std::lock_guard lock(mutex_);
  ++ended_;
  if (acknowledge) awaited_ = ended_;
}

void Outbox::offer_reply_buffer(std::shared_ptr<wire::SharedMemory> memory, std::span<std::byte> buffer) {
  memory_ = std::move(memory);
  reply_buffer_ = buffer;
}

void Outbox::reply(v1::ServerMessage message) { add({.message = std::move(message)}); }

void Outbox::add(Reply reply) {
  const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
  const std::lock_guard lock(mutex_);
  if (is_closed_) return;
  reply.message.set_reply_to(ended_ + 1);
  replies_.push_back(std::move(reply));
  measure();
}

void Outbox::error(std::string_view call, uint32_t code, std::string_view reason, bool foreseeable) {
  v1::Error error;
  error.set_context(call_.context);
  error.set_call(wire::printable(call, max_call_name_bytes));
  error.set_sequence(call_.sequence);
  error.set_code(code);
  error.set_unforeseen(!foreseeable);
  error.set_reason(wire::printable(reason, max_reason_bytes));
  if (listener_) listener_(error);

  const bool may_overdraw = !foreseeable && !std::exchange(call_.has_unforeseen, true);
  const std::lock_guard lock(mutex_);
  if (is_closed_) return;
  if (call_.errors >= max_errors_per_call && !may_overdraw && !errors_.empty()) {
    v1::Error& last = errors_[errors_.size() - 1];
    last.set_omitted(last.omitted() + 1);
    return;
  }
  errors_.Add(std::move(error));
  ++call_.errors;
  measure();
}

void Outbox::answer(std::span<const double> values) {
  const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
  v1::ServerMessage message;
  message.mutable_answer()->mutable_values()->Add(values.begin(), values.end());
  reply(std::move(message));
}

std::shared_ptr<std::byte[]> Outbox::reply_buffer(size_t bytes) {
  return bytes > 0 && bytes <= reply_buffer_.size()
             ? std::shared_ptr<std::byte[]>(memory_, reply_buffer_.data())
             : nullptr;
}

void Outbox::readback(wire::Readback pixels) {
  const WorkingFor overdrawing(WorkOwner::current().with_overdraft(true));
  if (pixels.region.height <= 0 || pixels.row_bytes == 0) return;
  if (pixels.row_bytes > wire::max_part_bytes) throw std::length_error("a row does not fit in a message");
  const size_t bytes = bytes_of(pixels);
  if (bytes > reply_buffer_.size()) return add({.pixels = std::move(pixels)});

  if (pixels.rows.get() != reply_buffer_.data()) std::memcpy(reply_buffer_.data(), pixels.rows.get(), bytes);
  v1::ServerMessage message;
  v1::ReadbackPart& part = *message.mutable_readback();
  set_region(part, pixels.region);
  add_changes(part, pixels.changes);
  part.mutable_shared()->set_offset(reply_buffer_.data() - memory_->data());
  part.mutable_shared()->set_size(bytes);
  reply_buffer_ = reply_buffer_.subspan(bytes);
  reply(std::move(message));
}

void Outbox::close() {
  const std::lock_guard lock(mutex_);
  is_closed_ = true;
  measure();
}

bool Outbox::empty() const {
  const std::lock_guard lock(mutex_);
  return replies_.empty() && errors_.empty() && acknowledged_ >= awaited_;
}

bool Outbox::is_laborious() const {
  const std::lock_guard lock(mutex_);
  return !replies_.empty() && bytes_of(replies_.front().pixels) >= laborious_bytes;
}

OutgoingMessage Outbox::take(const PartEncoding& encoding) {
  OutgoingMessage frame;
  std::unique_lock lock(mutex_);
  if (!replies_.empty()) {
    const Reply& reply = replies_.front();  // It stays where it is while more are added.
    lock.unlock();
    frame.message = reply.message;
    const bool is_last = !reply.pixels.rows || cutter_.cut(reply.pixels, encoding, frame);
    lock.lock();
    if (is_last) replies_.pop_front();
  }
  acknowledged_ = replies_.empty() ? ended_ : replies_.front().message.reply_to() - 1;
  frame.message.set_number(++frames_taken_);
  frame.message.set_acknowledged(acknowledged_);
  frame.message.mutable_errors()->Swap(&errors_);
  measure();
  return frame;
}

void Outbox::measure() {
  backed_up_ =
      !is_closed_ && (replies_.size() >= max_waiting_replies || errors_.size() >= max_waiting_errors);
}

}  // namespace telegl::server
