// The Unix sockets over which clients on this machine fetch their shared memory.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "proto/address.h"

namespace telegl::server {

class EventLoop;
class SessionList;

class MemorySockets {
 public:
  // One beside each of the Unix sockets among `addresses`, and one for all the ports. Where it cannot listen,
  // clients do without.
  MemorySockets(EventLoop& loop, SessionList& sessions, std::span<const wire::Address> addresses);
  // The loop must not run again.
  ~MemorySockets();

  // For the welcome. It is never 0.
  uint64_t token() const { return token_; }

 private:
  struct Listener;

  uint64_t token_;
  std::vector<std::unique_ptr<Listener>> listeners_;
};

}  // namespace telegl::server
