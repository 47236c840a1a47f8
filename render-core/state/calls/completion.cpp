// glFlush and glFinish (OpenGL 1.5 §5.5).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

// Sending the call is the whole of a flush.
Result<> flush(Context&) { return {}; }

Result<> finish(Context& gl) {
  gl.renderer->finish();
  return {};
}

}  // namespace telegl::state
