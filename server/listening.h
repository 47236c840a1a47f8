// Whether the server may and can listen on an address. gRPC itself would not say why it cannot, and would
// take a Unix socket away from a running server.
#pragma once

#include "proto/address.h"

namespace telegl::server {

// Throws std::runtime_error, which names the address and the cause.
void check_listen_address(const wire::Address& address, bool allow_beyond_loopback);

}  // namespace telegl::server
