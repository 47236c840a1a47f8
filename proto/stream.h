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

// A client confirms what it has received at least this often, so that the server's window stays open.
inline constexpr size_t receipt_bytes = window_bytes / 4;
// A broken stream loses the message that was on its way. Smaller parts lose less, and compress less well.
inline constexpr size_t distant_part_bytes = size_t{256} << 10;

// How many canvases a client keeps, and the most that one holds.
inline constexpr size_t canvas_count = 4;
inline constexpr size_t max_canvas_bytes = size_t{64} << 20;

inline constexpr size_t secret_bytes = 16;
// Trailing metadata that tells the server's own ending of a stream from a proxy's or the network's.
inline constexpr const char* ending_trailer = "telegl-ending";

// GL_OUT_OF_MEMORY, the one error that a client cannot foresee.
inline constexpr uint32_t out_of_memory_code = 0x0505;

}  // namespace telegl::wire
