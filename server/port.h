// A listening socket on the main thread's loop. gRPC's own would take connections without limit, and would
// stop listening for good once the process had run out of descriptors.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "proto/address.h"

namespace telegl::server {

class EventLoop;

class Port {
 public:
  // Takes over a new connection's descriptor, which does not block.
  using Receiver = std::function<void(int connection, int listener)>;

  // Listens on all that the address stands for. Throws std::runtime_error, which names it and the cause.
  Port(EventLoop& loop, wire::Address address, Receiver receiver);
  // The loop must not run again.
  ~Port();

  // With the port that was really bound.
  const wire::Address& address() const { return address_; }

 private:
  struct Socket;

  void listen_on_path();
  void listen_on_host();
  void accept(Socket& socket);

  EventLoop& loop_;
  wire::Address address_;
  Receiver receiver_;
  std::vector<std::unique_ptr<Socket>> sockets_;
};

}  // namespace telegl::server
