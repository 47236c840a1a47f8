// Numbered messages over one stream: the hello, the window of bytes in flight, and who gets which reply.
// Callers write on their own threads, and a thread of the link's own reads.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <mutex>

#include "client-shim/connection/channel.h"

namespace telegl::shim {

class Link : public std::enable_shared_from_this<Link> {
 public:
  // These two are called on any thread, and must not use the link.
  struct Listener {
    std::function<void(const v1::Error&)> on_error;
    std::function<void(const std::string& line)> on_loss;  // Once, before any call fails.
  };
  // Gets each reply and its decompressed data, on the thread that waits. Throws wire::ProtocolError.
  using OnReply = std::function<void(const v1::ServerMessage&, wire::Bytes)>;

  // Takes the replies to a message whose sender does not wait, on the thread that reads.
  class Follower {
   public:
    virtual ~Follower() = default;
    virtual void reply(const v1::ServerMessage& message,
                       wire::Bytes data) = 0;  // Throws wire::ProtocolError.
    // Exactly once, on any thread: the message has been carried out, or the link is lost.
    virtual void end() = 0;
  };

  Link(const wire::Address& address, bool compress, Listener listener);

  // Says hello, and waits for the welcome until connect_timeout. The link then lives until it is lost.
  bool connect();
  bool lost() const { return lost_; }

  // Waits only for room in the window.
  bool send(v1::ClientMessage& message, wire::Bytes data = {}, Delivery delivery = Delivery::now) {
    return write(message, data, {}, delivery);
  }
  void post(v1::ClientMessage& message, std::unique_ptr<Follower> follower);
  // Waits until the server has carried the message out.
  bool exchange(v1::ClientMessage& message, wire::Bytes data, const OnReply& on_reply);

 private:
  using Replies = std::deque<v1::ServerMessage>;
  // A message that asked to be acknowledged, and the bytes sent up to its end.
  struct Mark {
    uint64_t number;
    uint64_t bytes;
  };

  // Who gets a message's replies, if anyone. The follower is moved out once the message has its number.
  struct Recipient {
    std::shared_ptr<Replies> replies;
    std::unique_ptr<Follower>* follower = nullptr;
  };

  bool write(v1::ClientMessage& message, wire::Bytes data, const Recipient& recipient,
             Delivery delivery = Delivery::now);
  bool take_place_in_window(v1::ClientMessage& message, size_t size, const Recipient& recipient);
  std::optional<v1::ServerMessage> next_reply(uint64_t number, Replies& replies);

  void read_until_lost();
  void accept_welcome(const v1::ServerMessage& message);
  void deliver(v1::ServerMessage& message);
  bool deliver_to_follower(const v1::ServerMessage& message);
  void end_followers(uint64_t last);
  void lose(const std::string& cause);

  const std::string address_;
  const Listener listener_;
  Channel channel_;
  bool compress_;  // Settled by the welcome.

  std::mutex write_mutex_;  // Keeps messages in the order of their numbers. Taken before mutex_.
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<bool> lost_ = false;
  bool welcomed_ = false;
  uint64_t sent_ = 1;  // The hello.
  uint64_t acknowledged_ = 0;
  uint64_t bytes_sent_ = 0;
  uint64_t bytes_marked_ = 0;
  uint64_t bytes_acknowledged_ = 0;
  std::deque<Mark> marks_;
  std::map<uint64_t, std::shared_ptr<Replies>> waiting_;     // By message, until it is acknowledged.
  std::map<uint64_t, std::unique_ptr<Follower>> followers_;  // Likewise. Only the reader removes one.
  std::string decompressed_;                                 // The reader's own.
};

}  // namespace telegl::shim
