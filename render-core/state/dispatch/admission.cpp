#include "render-core/state/dispatch/admission.h"

#include <algorithm>

#include "render-core/state/context/context.h"
#include "render-core/state/dispatch/es.h"

namespace telegl::state {

bool has_enum_value(GLenum pname) {
  // clang-format off
  constexpr GLenum names[] = {
      GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER, GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_GEN_MODE,
      GL_TEXTURE_ENV_MODE, GL_COMBINE_RGB, GL_COMBINE_ALPHA,
      GL_SRC0_RGB, GL_SRC1_RGB, GL_SRC2_RGB, GL_SRC0_ALPHA, GL_SRC1_ALPHA, GL_SRC2_ALPHA,
      GL_OPERAND0_RGB, GL_OPERAND1_RGB, GL_OPERAND2_RGB, GL_OPERAND0_ALPHA, GL_OPERAND1_ALPHA, GL_OPERAND2_ALPHA,
      GL_ACTIVE_TEXTURE, GL_CLIENT_ACTIVE_TEXTURE, GL_COMPRESSED_TEXTURE_FORMATS,
      GL_VERTEX_ARRAY_TYPE, GL_NORMAL_ARRAY_TYPE, GL_COLOR_ARRAY_TYPE, GL_TEXTURE_COORD_ARRAY_TYPE,
      es::point_size_array_type,
      GL_MATRIX_MODE, GL_FOG_MODE, GL_SHADE_MODEL, GL_CULL_FACE_MODE, GL_FRONT_FACE,
      GL_ALPHA_TEST_FUNC, GL_DEPTH_FUNC, GL_BLEND_SRC, GL_BLEND_DST, GL_LOGIC_OP_MODE,
      GL_STENCIL_FUNC, GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL, GL_STENCIL_PASS_DEPTH_PASS,
      GL_PERSPECTIVE_CORRECTION_HINT, GL_POINT_SMOOTH_HINT, GL_LINE_SMOOTH_HINT, GL_FOG_HINT,
      GL_GENERATE_MIPMAP_HINT, GL_IMPLEMENTATION_COLOR_READ_FORMAT, GL_IMPLEMENTATION_COLOR_READ_TYPE};
  // clang-format on
  return std::ranges::find(names, pname) != std::end(names);
}

Result<> require_in_profile(const Context& gl, GLenum value) {
  if (gl.profile.is_lenient || gl.profile.has_enum(value)) return {};
  // Only 32 of the units have names.
  if (gl.profile.has_shaders() && value - GL_TEXTURE0 < limits::texture_image_units) return {};
  // Mesa answers this in OpenGL ES 2.0, and programs that share code with desktop OpenGL ask.
  if (value == GL_MAX_CLIP_PLANES) return {};
  return invalid_enum("{} has no {}", gl.profile.name, Enum{value});
}

Result<> require_value_in_profile(const Context& gl, GLenum pname, const Parameters& value) {
  return has_enum_value(pname) ? require_in_profile(gl, nearest<GLenum>(value.exact()[0])) : Result<>{};
}

void raise_not_in_profile(Context& gl, const CallTraits& call) {
  gl.raise(call.name, *invalid_operation("{} has no such call", gl.profile.name));
}

bool admit(Context& gl, const CallTraits& call, Result<> verdict) {
  if (verdict) return true;
  gl.raise(call.name, *verdict.take_refusal());
  return false;
}

}  // namespace telegl::state
