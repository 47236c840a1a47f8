// The gRPC channel to a server, and the calls on it. start_grpc comes first.
#pragma once

#include <chrono>
#include <memory>
#include <optional>

#include "client-shim/connection/failure.h"
#include "proto/address.h"
#include "proto/objects.h"
#include "telegl/v1/renderer.pb.h"

namespace grpc {
class ByteBuffer;
}

namespace telegl::shim {

// How long a server has to answer for the first time. It leaves a failure reported within 5 seconds.
inline constexpr std::chrono::seconds connect_timeout{4};

// A message with its data, ready to be written as often as need be.
using Packet = std::shared_ptr<const grpc::ByteBuffer>;
Packet pack(const v1::ClientMessage& message, wire::Bytes data);

class Channel {
 public:
  // Connects on first use. Throws std::runtime_error if the credentials are unusable.
  explicit Channel(const wire::Address& address);
  ~Channel();

  std::optional<Failure> ask_status(v1::StatusReply& reply, std::chrono::system_clock::time_point deadline);

  // Connects, and returns whether that has succeeded or failed within connect_timeout.
  bool settle();

  // The Render stream. One thread opens it, reads until that fails, and finishes it. One thread at a time
  // may write once it is open, and any thread may cancel it, which makes the other calls return.
  void open_stream(const std::string& cookies);
  bool write(const Packet& packet);
  // The message's size on the wire, or nothing at the end. Throws wire::ProtocolError.
  std::optional<size_t> read(v1::ServerMessage& message);
  // What a balancer has set, to be sent back so that it picks the same server. A read must have returned.
  std::string cookies() const;
  Failure finish();
  void cancel();

 private:
  struct Grpc;
  std::unique_ptr<Grpc> grpc_;
};

}  // namespace telegl::shim
