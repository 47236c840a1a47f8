// Query objects (OpenGL 3.3 §2.14).
#pragma once

#include <array>
#include <atomic>
#include <memory>

#include "render-core/state/api/object_id.h"
#include "render-core/state/api/result.h"

namespace telegl::state {

struct Query {
  uint32_t name = 0;
  ObjectId id = 0;
  GLenum target = GL_NONE;  // That of its first use.
  // Each use makes a new one, since drawing that is still to be done may add to the old.
  std::shared_ptr<std::atomic<uint64_t>> count;
};

// One of each may be active. The targets that count samples share the first.
struct ActiveQueries {
  bool contains(const Query* query) const {
    return query == samples.get() || query == primitives_generated.get() ||
           query == primitives_written.get() || query == time.get();
  }

  std::shared_ptr<Query> samples;
  std::shared_ptr<Query> primitives_generated;
  std::shared_ptr<Query> primitives_written;
  std::shared_ptr<Query> time;
};

// OpenGL 3.3 §2.15.
enum class RenderCondition : uint8_t { none, holds, fails };

}  // namespace telegl::state
