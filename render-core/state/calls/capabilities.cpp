// glEnable and its kin.
#include "render-core/state/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<> set_capability(Context& gl, GLenum name, bool enabled) {
  bool* flag = capability(gl, name);
  if (!flag) return not_accepted("cap", name);
  *flag = enabled;
  return {};
}

}  // namespace

bool* capability(Context& gl, GLenum name) {
  switch (name) {
    case GL_SCISSOR_TEST: return &gl.scissor.enabled;
    case GL_TEXTURE_1D: return &gl.texture_unit().enabled[TextureKind::one_dimensional];
    case GL_TEXTURE_2D: return &gl.texture_unit().enabled[TextureKind::two_dimensional];
    default: return nullptr;
  }
}

Result<> enable(Context& gl, GLenum name) { return set_capability(gl, name, true); }
Result<> disable(Context& gl, GLenum name) { return set_capability(gl, name, false); }

Result<Values> is_enabled(Context& gl, GLenum name) {
  const bool* flag = capability(gl, name);
  if (!flag) return not_accepted("cap", name);
  return *flag;
}

}  // namespace telegl::state
