// A connection to a server and the gRPC calls on it, as grpc/doc/PROTOCOL-HTTP2.md lays them out.
#pragma once

#include "client-shim/connection/credentials.h"
#include "client-shim/connection/messages/messages.h"
#include "client-shim/connection/transport/http2_client.h"
#include "proto/objects.h"

namespace telegl::shim {

// How long a server has to answer for the first time, once its name has been resolved.
inline constexpr std::chrono::seconds connect_timeout{4};

// `message` with `data` as its data field.
Packet pack(const v1::ClientMessage& message, wire::Bytes data);

class Channel {
 public:
  // Connects on first use. Throws std::runtime_error if the credentials are unusable.
  explicit Channel(const wire::Address& address, const Credentials& credentials = {});

  std::optional<Failure> ask_status(v1::StatusReply& reply, Deadline deadline);

  // Connects, and waits until the server has spoken.
  std::optional<Failure> settle(Deadline deadline);

  // The Render stream. One thread opens it, and reads until that fails. Once it is open any thread may write,
  // which does not wait. Any thread may cancel it, which makes the other calls return.
  std::optional<Failure> open_stream(const std::string& cookies, const Packet& first);
  void write(Packet packet) { http_.write(std::move(packet)); }
  void wait_until_written(Deadline deadline) { http_.wait_until_written(deadline); }
  void cancel() { http_.cancel(); }
  // The message's size on the wire, or nothing at the end. Throws wire::ProtocolError.
  std::optional<size_t> read(v1::ServerMessage& message);
  // Why the last read gave nothing.
  Failure ending();
  // What a balancer has set, to be sent back so that it picks the same server. A read must have returned.
  std::string cookies();
  // For a server on this machine. The kernel tells when that has gone, and its silence is no fault of a link.
  void stop_pinging() { http_.stop_pinging(); }

 private:
  // These two throw Failure.
  void begin_call(const char* method, const std::string& cookies, Deadline deadline);
  // It lasts until the next is asked for. Nothing if the response is complete.
  std::optional<std::string_view> next_message(Deadline deadline);

  const std::string* header(std::string_view name);
  bool is_grpc();
  std::optional<GrpcStatus> status();

  std::vector<Http2Client::Header> headers_;  // Those that every call has.
  Http2Client http_;
  size_t read_bytes_ = 0;  // Of the response's body.
  std::optional<Failure> broken_;
};

}  // namespace telegl::shim
