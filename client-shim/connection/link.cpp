#include "client-shim/connection/link.h"

#include "client-shim/connection/traffic.h"
#include "proto/compression.h"
#include "proto/printable.h"

namespace telegl::shim {
namespace {

using wire::ProtocolError;

// Asking more often keeps the window fuller, and costs more messages.
constexpr size_t bytes_per_acknowledgement = wire::window_bytes / 4;

void describe_range(const SharedBlock& block, v1::SharedRange& range) {
  range.set_offset(block.offset());
  range.set_size(block.bytes().size());
}

}  // namespace

Link::Link(Addresses servers, Credentials credentials, v1::Capabilities wanted, Listener listener)
    : named_servers_(std::move(servers)),
      credentials_(std::move(credentials)),
      wanted_(wanted),
      listener_(std::move(listener)) {
  for (const wire::Address& server : named_servers_) where_ += (where_.empty() ? "" : ",") + server.text();
  where_ = wire::printable(where_, longest_named_servers);
}

LinkMeter::Seconds Link::round_trip() const {
  const std::lock_guard lock(mutex_);
  return meter_.round_trip();
}

bool Link::send(v1::ClientMessage& message, const Cargo& cargo) {
  bool is_queued = false;
  try {
    is_queued = !lost_ && enqueue(message, cargo);
    if (is_queued) transmit(std::unique_lock(stream_mutex_));
  } catch (const std::exception& error) {
    lose(explain_exception(error));
  }
  if (!is_queued && cargo.follower) cargo.follower->end(false);
  return !lost_;
}

bool Link::enqueue(v1::ClientMessage& message, const Cargo& cargo) {
  if (cargo.reply_buffer) describe_range(*cargo.reply_buffer, *message.mutable_room());
  if (cargo.attachment) describe_range(*cargo.attachment, *message.mutable_batch()->mutable_attachment());
  const size_t attached = cargo.attachment ? cargo.attachment->bytes().size() : 0;

  const std::lock_guard order(order_mutex_);
  std::string scratch;
  const wire::Bytes data = shrink(message, cargo, scratch);
  std::string fields;
  v1::serialize(message, fields);
  const size_t head = fields.size();
  // Its last fields are yet to be set, and the server counts those too.
  const size_t cost = head + cargo.data.size() + attached + 2 * wire::message_overhead_bytes;
  // One large block is filled while another is read, and a third would only crowd the cache. It never needs
  // the whole window, since a part of that may be taken by messages that ask for no acknowledgement.
  const size_t needed = cost - attached + std::min(attached, wire::window_bytes / 2);
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] {
    return lost_ || unacknowledged_.empty() || bytes_in_flight_ + needed <= wire::window_bytes;
  });
  message.set_number(acknowledged_ + unacknowledged_.size() + 1);
  bytes_since_asking_ += cost;
  message.set_acknowledge(cargo.follower || bytes_since_asking_ >= bytes_per_acknowledgement);
  if (message.acknowledge()) bytes_since_asking_ = 0;
  stamp(message);
  lock.unlock();

  Sent sent{cost,           pack(message, data),    cargo.attachment, cargo.reply_buffer,
            cargo.follower, LinkMeter::Clock::now()};
  Traffic::Direction& traffic = Traffic::of_process().sent;
  traffic.content += cargo.data.size() + head;
  traffic.wire += data.size() + head;
  traffic.shared += attached;
  lock.lock();
  if (lost_) return false;
  unacknowledged_.push_back(std::move(sent));
  bytes_in_flight_ += cost;
  return true;
}

wire::Bytes Link::shrink(v1::ClientMessage& message, const Cargo& cargo, std::string& scratch) {
  wire::Bytes data = cargo.data;
  if (cache_ && !cargo.pieces.empty()) {
    for (wire::Piece& piece : cargo.pieces)
      piece.hash = wire::hash_of(data.subspan(piece.offset, piece.size));
    scratch = cache_->withhold(data, cargo.pieces);
    Traffic::of_process().cached += data.size() - scratch.size();
    data = std::as_bytes(std::span(scratch));
    for (const auto& [offset, size, hash, known] : cargo.pieces) {
      v1::Piece& piece = *message.add_pieces();
      piece.set_offset(offset);
      piece.set_size(size);
      piece.set_hash_low(hash.first);
      piece.set_hash_high(hash.second);
      piece.set_known(known);
    }
  }
  if (!granted_.zstd()) return data;
  const uint64_t speed = (std::unique_lock(mutex_), meter_.speed());
  std::optional<std::string> compressed = wire::compress(data, speed);
  if (!compressed) return data;
  message.set_decompressed_size(data.size());
  scratch = std::move(*compressed);
  return std::as_bytes(std::span(scratch));
}

void Link::stamp(v1::ClientMessage& message) {
  if (granted_.zstd()) message.set_link_speed(meter_.speed());
  if (!granted_.resume()) return;
  message.set_received(received_);
  bytes_since_receipt_ = 0;
}

// A failed write is left to the link's thread, which alone learns why.
void Link::transmit(std::unique_lock<std::mutex> stream_lock) {
  while (stream_lock) {
    std::unique_lock lock(mutex_);
    const std::shared_ptr<Channel> channel = channel_;
    Packet packet = is_open_ ? next_packet() : nullptr;
    if (!packet) {
      stream_lock.unlock();  // Before the other, so that a receipt that falls due finds either free.
      return;
    }
    lock.unlock();
    channel->write(std::move(packet));
  }
}

Packet Link::next_packet() {
  if (written_ < acknowledged_ + unacknowledged_.size()) {
    Packet& packet = unacknowledged_[written_++ - acknowledged_].packet;
    return granted_.resume() ? packet : std::move(packet);
  }
  v1::ClientMessage message;
  if (leaving_) {
    is_open_ = false;
    message.mutable_goodbye();
  } else if (bytes_since_receipt_ >= wire::receipt_bytes) {
    message.mutable_receipt();
  } else {
    return nullptr;
  }
  stamp(message);
  return pack(message, {});
}

Failure Link::read_until_broken() {
  v1::ServerMessage message;
  while (const std::optional<size_t> size = channel_->read(message)) {
    if (message.number() != received_ + 1) throw ProtocolError("its messages are not numbered in order");
    Traffic::of_process().received.wire += *size;
    {
      const std::lock_guard lock(mutex_);
      ++received_;
      if (granted_.resume()) bytes_since_receipt_ += *size + wire::message_overhead_bytes;
      meter_.note_arrival(LinkMeter::Seconds(1e-6 * static_cast<double>(message.sent_at())),
                          LinkMeter::Clock::now().time_since_epoch(), *size);
    }
    // A thread that is writing already will see to it.
    if (bytes_since_receipt_ >= wire::receipt_bytes) transmit({stream_mutex_, std::try_to_lock});
    deliver(message);
  }
  return channel_->ending();
}

void Link::deliver(const v1::ServerMessage& message) {
  for (const v1::Error& error : message.errors()) listener_.on_error(error);
  if (message.has_body()) {
    std::unique_lock lock(mutex_);
    const uint64_t place = message.reply_to() - acknowledged_ - 1;
    if (place >= unacknowledged_.size() || !unacknowledged_[place].follower)
      throw ProtocolError("it replies to a message that waits for no reply");
    const Sent& cause = unacknowledged_[place];  // Only this thread removes it.
    lock.unlock();
    const ReplyBuffer reply_buffer =
        cause.reply_buffer ? ReplyBuffer{cause.reply_buffer->offset(), cause.reply_buffer->bytes()}
                           : ReplyBuffer{};
    if (const std::optional<Reply> reply = decoder_.decode(message, reply_buffer)) {
      Traffic::Direction& traffic = Traffic::of_process().received;
      (message.readback().has_shared() ? traffic.shared : traffic.content) += reply->data.size();
      cause.follower->reply(*reply);
    }
  }
  acknowledge(message.acknowledged());
}

void Link::acknowledge(uint64_t number) {
  std::unique_lock lock(mutex_);
  if (number < acknowledged_ || number > written_)
    throw ProtocolError("it acknowledges message " + std::to_string(number) + " out of turn");
  if (number == acknowledged_) return;
  while (acknowledged_ < number) {
    Sent sent = std::move(unacknowledged_.front());
    unacknowledged_.pop_front();
    bytes_in_flight_ -= sent.cost;
    if (++acknowledged_ == number) meter_.note_exchange(LinkMeter::Clock::now() - sent.time);
    if (!sent.follower) continue;
    lock.unlock();
    sent.reply_buffer.reset();  // So that the thread that is woken finds it free.
    std::exchange(sent.follower, nullptr)->end(true);
    lock.lock();
  }
  lock.unlock();  // Or the woken thread would at once sleep again, on the mutex.
  changed_.notify_all();
}

void Link::lose(const std::string& cause) {
  std::unique_lock lock(mutex_);
  if (lost_) return;
  if (!leaving_)
    listener_.on_loss((welcomed_ ? "lost the server at " : "cannot reach the server at ") + where_ + ": " +
                      cause);
  lost_ = true;
  is_open_ = false;
  const std::shared_ptr<Channel> channel = channel_;
  lock.unlock();
  changed_.notify_all();
  if (channel) channel->cancel();
}

}  // namespace telegl::shim
