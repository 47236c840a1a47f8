#include "client-shim/connection/link.h"

#include <cerrno>
#include <thread>

#include "client-shim/connection/host_process.h"
#include "proto/compression.h"
#include "proto/stream.h"

namespace telegl::shim {
namespace {

using wire::ProtocolError;

// Asking more often keeps the window fuller, and costs more messages.
constexpr size_t bytes_per_acknowledgement = wire::window_bytes / 4;
// How far the reader runs ahead of a thread that is storing a readback.
constexpr size_t max_queued_replies = 4;

v1::ClientMessage make_hello(bool compress) {
  v1::ClientMessage message;
  message.set_number(1);
  v1::Hello& hello = *message.mutable_hello();
  hello.set_protocol_version(wire::protocol_version);
  hello.set_software_version(TELEGL_VERSION);
  hello.set_program(program_invocation_short_name);
  hello.mutable_capabilities()->set_zstd(compress);
  return message;
}

std::string cause_of(const std::exception& error) {
  const bool protocol = dynamic_cast<const ProtocolError*>(&error) != nullptr;
  return std::string(protocol ? "it broke the protocol: " : "this process failed: ") + error.what();
}

}  // namespace

Link::Link(const wire::Address& address, bool compress, Listener listener)
    : address_(address.text()), listener_(std::move(listener)), channel_(address), compress_(compress) {}

bool Link::connect() {
  try {
    // Nothing ever joins the reader, so nothing can hang on it when the program exits.
    const BlockedSignals blocked;
    std::thread([self = shared_from_this()] {
      self->read_until_lost();
      self->end_followers(UINT64_MAX);
    }).detach();
  } catch (const std::system_error& error) {
    lose(cause_of(error));
  }
  std::unique_lock lock(mutex_);
  const bool settled = changed_.wait_for(lock, connect_timeout, [this] { return welcomed_ || lost_; });
  lock.unlock();
  if (!settled) lose("it does not answer");
  return !lost_;
}

bool Link::exchange(v1::ClientMessage& message, wire::Bytes data, const OnReply& on_reply) try {
  const auto replies = std::make_shared<Replies>();
  if (!write(message, data, {replies})) return false;
  std::string scratch;
  while (const std::optional<v1::ServerMessage> reply = next_reply(message.number(), *replies))
    on_reply(*reply, wire::Blob(reply->data(), reply->decompressed_size()).bytes(scratch));
  const std::lock_guard lock(mutex_);
  return acknowledged_ >= message.number();
} catch (const std::exception& error) {
  lose(cause_of(error));
  return false;
}

void Link::post(v1::ClientMessage& message, std::unique_ptr<Follower> follower) {
  write(message, {}, {.follower = &follower});
  if (follower) follower->end();
}

bool Link::write(v1::ClientMessage& message, wire::Bytes data, const Recipient& recipient,
                 Delivery delivery) try {
  if (lost_) return false;
  const std::optional<std::string> compressed = compress_ ? wire::compress(data) : std::nullopt;
  if (compressed) message.set_decompressed_size(data.size());

  const std::lock_guard order(write_mutex_);
  if (!take_place_in_window(message, data.size(), recipient)) return false;
  if (channel_.write(message, compressed ? std::as_bytes(std::span(*compressed)) : data, delivery))
    return true;
  // The stream is broken, and only the reader learns why.
  std::unique_lock lock(mutex_);
  if (recipient.replies) waiting_.erase(message.number());
  changed_.notify_all();
  changed_.wait(lock, [this] { return lost(); });
  return false;
} catch (const std::exception& error) {
  lose(cause_of(error));
  return false;
}

bool Link::take_place_in_window(v1::ClientMessage& message, size_t size, const Recipient& recipient) {
  const auto& [replies, follower] = recipient;
  const size_t cost = size + wire::message_overhead_bytes;
  std::unique_lock lock(mutex_);
  changed_.wait(lock,
                [&] { return lost_ || bytes_sent_ - bytes_acknowledged_ + cost <= wire::window_bytes; });
  if (lost_) return false;
  message.set_number(++sent_);
  bytes_sent_ += cost;
  if (replies) waiting_.emplace(sent_, replies);
  if (follower) followers_.emplace(sent_, std::move(*follower));
  if (replies || follower || bytes_sent_ - bytes_marked_ >= bytes_per_acknowledgement) {
    message.set_acknowledge(true);
    marks_.push_back({sent_, bytes_sent_});
    bytes_marked_ = bytes_sent_;
  }
  return true;
}

std::optional<v1::ServerMessage> Link::next_reply(uint64_t number, Replies& replies) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return !replies.empty() || acknowledged_ >= number || lost_; });
  if (replies.empty()) return std::nullopt;
  if (replies.size() == max_queued_replies) changed_.notify_all();
  v1::ServerMessage reply = std::move(replies.front());
  replies.pop_front();
  return reply;
}

void Link::read_until_lost() try {
  pthread_setname_np(pthread_self(), "telegl-reader");
  channel_.open_stream();
  channel_.write(make_hello(compress_), {});  // If it fails, so does the read.
  v1::ServerMessage message;
  for (uint64_t number = 1; channel_.read(message); ++number) {
    if (message.number() != number) throw ProtocolError("its messages are not numbered in order");
    if (number == 1)
      accept_welcome(message);
    else
      deliver(message);
  }
  lose(channel_.finish().cause);
} catch (const std::exception& error) {
  lose(cause_of(error));
}

void Link::accept_welcome(const v1::ServerMessage& message) {
  if (!message.has_welcome()) throw ProtocolError("its first message is not a welcome");
  if (const uint32_t version = message.welcome().protocol_version(); version != wire::protocol_version)
    throw ProtocolError("it speaks protocol " + std::to_string(version) + ", and this client speaks " +
                        std::to_string(wire::protocol_version));
  const std::lock_guard lock(mutex_);
  compress_ = compress_ && message.welcome().capabilities().zstd();
  welcomed_ = true;
  changed_.notify_all();
}

// Only a waiter takes the message away. Otherwise the next is read into the same memory.
void Link::deliver(v1::ServerMessage& message) {
  for (const v1::Error& error : message.errors()) listener_.on_error(error);
  const uint64_t acknowledged = message.acknowledged();
  const bool for_a_waiter =
      message.body_case() != v1::ServerMessage::BODY_NOT_SET && !deliver_to_follower(message);
  end_followers(acknowledged);

  std::unique_lock lock(mutex_);
  if (acknowledged < acknowledged_ || acknowledged > sent_)
    throw ProtocolError("it acknowledges message " + std::to_string(acknowledged) + " out of turn");
  if (for_a_waiter) {
    auto waiter = waiting_.end();
    changed_.wait(lock, [&] {
      waiter = waiting_.find(message.reply_to());
      return lost_ || waiter == waiting_.end() || waiter->second->size() < max_queued_replies;
    });
    if (lost_) return;
    if (waiter == waiting_.end()) throw ProtocolError("it replies to a message that waits for no reply");
    waiter->second->push_back(std::move(message));
  }
  acknowledged_ = acknowledged;
  waiting_.erase(waiting_.begin(), waiting_.upper_bound(acknowledged));
  for (; !marks_.empty() && marks_.front().number <= acknowledged; marks_.pop_front())
    bytes_acknowledged_ = marks_.front().bytes;
  lock.unlock();  // Or the woken thread would at once sleep again, on the mutex.
  changed_.notify_all();
}

bool Link::deliver_to_follower(const v1::ServerMessage& message) {
  std::unique_lock lock(mutex_);
  const auto entry = followers_.find(message.reply_to());
  if (entry == followers_.end()) return false;
  Follower& follower = *entry->second;
  lock.unlock();
  follower.reply(message, wire::Blob(message.data(), message.decompressed_size()).bytes(decompressed_));
  return true;
}

void Link::end_followers(uint64_t last) {
  while (true) {
    std::unique_lock lock(mutex_);
    if (followers_.empty() || followers_.begin()->first > last) return;
    const auto entry = followers_.extract(followers_.begin());
    lock.unlock();
    entry.mapped()->end();
  }
}

void Link::lose(const std::string& cause) {
  {
    const std::lock_guard lock(mutex_);
    if (lost_) return;
    listener_.on_loss((welcomed_ ? "lost the server at " : "cannot reach the server at ") + address_ + ": " +
                      cause);
    lost_ = true;
  }
  changed_.notify_all();
  channel_.cancel();
}

}  // namespace telegl::shim
