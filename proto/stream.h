// The numbers that both ends of a stream agree on.
#pragma once

#include "proto/objects.h"

namespace telegl::wire {

// Changes only when an older peer would misread the stream. Additions are capabilities.
inline constexpr uint32_t protocol_version = 1;

// The most that gRPC accepts: one part, and the fields and errors that travel with it.
inline constexpr int max_message_bytes = max_part_bytes + (size_t{256} << 10);

// How far a client runs ahead of the server. More fills a longer link, and costs the server memory.
inline constexpr size_t window_bytes = size_t{8} << 20;
// What a message takes of the window besides its data, so that empty ones are bounded too.
inline constexpr size_t message_overhead_bytes = 256;

// GL_OUT_OF_MEMORY, the one error that a client cannot foresee.
inline constexpr uint32_t out_of_memory_code = 0x0505;

}  // namespace telegl::wire
