// Hints (OpenGL 1.5 §5.6).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

Result<> hint(Context& gl, GLenum target, GLenum mode) {
  GLenum* slot = gl.hints.find(target, gl.profile);
  if (!slot) return not_accepted("target", target);
  *slot = TRY(one_of<GLenum>("mode", mode, {GL_FASTEST, GL_NICEST, GL_DONT_CARE}));
  return {};
}

}  // namespace telegl::state
