// Keeps the server within `ulimit -v`. gRPC aborts when it cannot have memory or a thread, and says nothing.
#pragma once

#include <cstdint>
#include <optional>

namespace telegl::server {

// What the limit leaves for clients, once the server has its libraries and threads. Nothing if there is no
// limit.
std::optional<uint64_t> spare_address_space(int render_threads);

// Does nothing if there is no limit. Otherwise it throws std::runtime_error if that is too low to start
// under, makes the allocator reserve less, and sees to it that an abort is explained in the log.
void live_within_address_space(int render_threads, bool logs_json);

}  // namespace telegl::server
