// What becomes of primitives on their way to the rasterizer (OpenGL 3.3 §2.8.1, §2.18; ARB_clip_control).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {

Result<> primitive_restart_index(Context& gl, GLuint index) {
  gl.primitives.restart_index = index;
  return {};
}

Result<> provoking_vertex(Context& gl, GLenum mode) {
  TRY(one_of<GLenum>("mode", mode, {GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION}));
  gl.lighting.first_vertex_provokes = mode == GL_FIRST_VERTEX_CONVENTION;
  return {};
}

Result<> clip_control(Context& gl, GLenum origin, GLenum depth) {
  TRY(one_of<GLenum>("origin", origin, {GL_LOWER_LEFT, GL_UPPER_LEFT}));
  TRY(one_of<GLenum>("depth", depth, {GL_NEGATIVE_ONE_TO_ONE, GL_ZERO_TO_ONE}));
  gl.transform.origin_is_upper = origin == GL_UPPER_LEFT;
  gl.transform.depth_starts_at_zero = depth == GL_ZERO_TO_ONE;
  return {};
}

}  // namespace telegl::state
