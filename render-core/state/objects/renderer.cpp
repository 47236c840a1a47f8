#include "render-core/state/objects/renderer.h"

#include <chrono>

namespace telegl::state {

// It counts from its first use, since an answer crosses the wire as a double, which is exact for 104 days.
uint64_t Renderer::timestamp() {
  static const auto start = std::chrono::steady_clock::now();
  return std::chrono::nanoseconds(std::chrono::steady_clock::now() - start).count() + 1;
}

}  // namespace telegl::state
