// The most that a client, a tenant and the whole server may have.
#pragma once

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

  // Gives each memory limit that is 0 its default, from the memory that the process may use.
  void complete();
};

}  // namespace telegl::server
