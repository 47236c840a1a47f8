#include "render-core/state/dispatch/perform.h"

namespace telegl::state {
namespace {

// Made at start, since raising them must not fail.
const Error inside_primitive{GL_INVALID_OPERATION, "it is between glBegin and glEnd"};
const Error lack_of_memory = *no_memory();

}  // namespace

void raise_inside_primitive(Context& gl, const char* call) { gl.raise(call, inside_primitive); }

void recover_from_lack_of_memory(Context& gl, const CallTraits& call, const std::function<void()>& handler) {
  gl.raise(call.name, lack_of_memory);
  Renderer* const stand_in = gl.renderer->stand_in();
  if (!call.retried || !stand_in) return;
  Renderer* const renderer = std::exchange(gl.renderer, stand_in);
  try {
    handler();
  } catch (const std::bad_alloc&) {
    // The reserve is spent too, which a shim that asks before it makes more objects does not let happen.
  }
  gl.renderer = renderer;
  gl.follow_shared_objects();
}

}  // namespace telegl::state
