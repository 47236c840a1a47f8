// The most that a client, a tenant and the whole server may have.
#pragma once

#include <algorithm>
#include <cstdint>

namespace telegl::server {

struct Limits {
  struct Level {
    uint64_t memory = 0;
    uint64_t contexts = 0;
    uint64_t clients = 0;
  };

  Level client{.contexts = 1024, .clients = 1};
  Level tenant{.contexts = 8192, .clients = 512};
  Level server{.contexts = 32'768, .clients = 1024};
  uint64_t connections = 4096;

  // For what gRPC holds of messages that are not whole, or are yet to be read.
  uint64_t buffered_bytes() const { return std::max(server.memory / 16, uint64_t{128} << 20); }

  // Gives each memory limit that is 0 its default, from the memory that the process may use.
  void complete();
};

}  // namespace telegl::server
