// Numbered messages to a server and back, over as many streams as it takes: each is kept until it has been
// carried out, and sent again if a stream breaks first. Callers write on their own threads, and a thread of
// the link's own reads and reconnects.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>

#include "client-shim/connection/channel.h"
#include "client-shim/connection/link_meter.h"
#include "client-shim/connection/reply_decoder.h"
#include "client-shim/connection/server_choice.h"
#include "client-shim/connection/shared_arena.h"
#include "proto/piece_cache.h"

namespace telegl::shim {

// Takes the replies to one message, on the link's thread.
class Follower {
 public:
  virtual ~Follower() = default;
  virtual void reply(const Reply& reply) = 0;  // Throws wire::ProtocolError.
  // Comes last, exactly once, and on any thread. If the message was not `carried_out`, the link is lost.
  virtual void end(bool carried_out) = 0;
};

// What goes with a message. The blocks are held until it has been carried out.
struct Cargo {
  wire::Bytes data;
  std::span<wire::Piece> pieces;  // Their offsets and sizes.
  std::shared_ptr<SharedBlock> attachment;
  std::shared_ptr<SharedBlock> reply_buffer;
  std::shared_ptr<Follower> follower;
};

class Link : public std::enable_shared_from_this<Link> {
 public:
  // These two are called on any thread, and must not use the link.
  struct Listener {
    std::function<void(const v1::Error&)> on_error;
    std::function<void(const std::string& line)> on_loss;  // Once, before any call fails.
  };

  Link(Addresses servers, Credentials credentials, v1::Capabilities wanted, Listener listener);

  // Resolves names, however long that takes. Then chooses a server, says hello, and waits for the welcome
  // until connect_timeout. The link then lives until it is lost.
  bool connect();
  bool lost() const { return lost_; }
  // For a process that is ending: sends what is left, and tells the server not to wait, if that is quick.
  void leave();

  const v1::Welcome& welcome() const { return welcome_; }
  // Null unless the server is on this machine.
  SharedArena* arena() const { return arena_.get(); }
  size_t chunk_bytes() const { return granted_.resume() ? wire::distant_part_bytes : wire::max_part_bytes; }
  LinkMeter::Seconds round_trip() const;

  // Waits only while the window is full.
  bool send(v1::ClientMessage& message, const Cargo& cargo = {});

 private:
  struct Sent {
    size_t cost = 0;  // Of the window.
    Packet packet;
    std::shared_ptr<SharedBlock> attachment;
    std::shared_ptr<SharedBlock> reply_buffer;
    std::shared_ptr<Follower> follower;
    LinkMeter::Clock::time_point time;
  };

  // link.cpp: sending and receiving.
  bool enqueue(v1::ClientMessage& message, const Cargo& cargo);
  wire::Bytes shrink(v1::ClientMessage& message, const Cargo& cargo, std::string& scratch);
  void transmit(std::unique_lock<std::mutex> stream_lock);
  Packet next_packet();
  void stamp(v1::ClientMessage& message);
  Failure read_until_broken();
  void deliver(const v1::ServerMessage& message);
  void acknowledge(uint64_t number);
  void lose(const std::string& cause);

  // link_streams.cpp: the first stream, and those that follow it.
  void run(const Addresses& servers);
  std::optional<Failure> open_stream(const v1::ClientMessage& first, v1::ServerMessage& answer);
  std::optional<Failure> find_server(Addresses servers);
  std::optional<Failure> greet();
  void accept_welcome(const v1::ServerMessage& message);
  std::optional<Failure> resume();
  void carry_on(const v1::ServerMessage& answer);
  // False if the link is lost meanwhile.
  bool pause(std::chrono::milliseconds time);

  const Addresses named_servers_;
  const Credentials credentials_;
  const v1::Capabilities wanted_;
  const Listener listener_;

  // Settled by the welcome.
  wire::Address address_;
  std::string cookies_;
  v1::Welcome welcome_;
  v1::Capabilities granted_;
  std::shared_ptr<SharedArena> arena_;

  std::mutex order_mutex_;  // Keeps the cache in step with the numbers of messages. It is taken first.
  std::optional<wire::PieceCache> cache_;
  std::mutex stream_mutex_;  // Held while writing. It is taken before mutex_.

  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<bool> lost_ = false;
  std::string where_;  // The server or servers, for messages.
  bool welcomed_ = false;
  bool leaving_ = false;
  std::shared_ptr<Channel> channel_;  // Only the link's thread changes it.
  bool is_open_ = false;              // Whether it takes numbered messages.
  std::deque<Sent> unacknowledged_;
  uint64_t acknowledged_ = 1;  // The hello.
  uint64_t written_ = 1;
  size_t bytes_in_flight_ = 0;
  size_t bytes_since_asking_ = 0;  // For an acknowledgement.
  uint64_t received_ = 0;
  std::atomic<size_t> bytes_since_receipt_ = 0;
  LinkMeter meter_;

  ReplyDecoder decoder_;  // The link's thread's own.
};

}  // namespace telegl::shim
