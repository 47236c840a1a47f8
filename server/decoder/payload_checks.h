// Refuses a payload whose size is not what the call's other arguments imply. Engines rely on that size.
#pragma once

#include <algorithm>

#include "proto/objects.h"

namespace telegl::wire {

// Throws ProtocolError.
[[noreturn]] void reject_payload(size_t size, size_t expected);

inline void check_payload(Bytes payload, size_t expected) {
  if (payload.size() != expected) reject_payload(payload.size(), expected);
}

// A negative count is a GL error, for the engine to raise, and comes with no elements.
template <class T>
void check_array(std::span<const T> payload, int64_t count) {
  const size_t expected = std::max<int64_t>(count, 0);
  if (payload.size() != expected) reject_payload(payload.size_bytes(), expected * sizeof(T));
}

}  // namespace telegl::wire
