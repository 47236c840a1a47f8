// Whether the server may and can listen on an address. gRPC itself would not say why it cannot, and would
// take a Unix socket away from a running server. These throw std::runtime_error, which names the address.
#pragma once

#include <netdb.h>
#include <sys/stat.h>

#include <memory>

#include "proto/address.h"

namespace telegl::server {

[[noreturn]] void refuse_to_listen(const wire::Address& address, const std::string& cause);

// Passes if the path is free, or holds a stale socket.
void check_unix_socket(const wire::Address& address);
std::unique_ptr<addrinfo, void (*)(addrinfo*)> resolve(const wire::Address& address);
bool is_beyond_loopback(const wire::Address& address);

// Unix sockets that are made meanwhile are private from their first moment, which a chmod would miss.
class PrivateFiles {
 public:
  PrivateFiles() : previous_(umask(S_IXUSR | S_IRWXG | S_IRWXO)) {}
  ~PrivateFiles() { umask(previous_); }

 private:
  mode_t previous_;
};

}  // namespace telegl::server
