#include "render-core/state/dispatch/admission.h"

#include <algorithm>

#include "render-core/state/context/context.h"
#include "render-core/state/dispatch/es.h"

namespace telegl::state {
namespace {

const char* name_of(Profile profile) {
  constexpr const char* names[] = {"desktop OpenGL", "OpenGL 1.1", "OpenGL ES 1.1"};
  return names[static_cast<size_t>(profile)];
}

Result<> check(const Context& gl, const CallTraits& call, std::span<const double> arguments) {
  if (!call.is_in(gl.profile)) return invalid_operation("{} has no such call", name_of(gl.profile));
  for (size_t i = 0; i < arguments.size(); ++i) {
    if (!(call.enum_arguments >> i & 1)) continue;
    const auto name = static_cast<GLenum>(arguments[i]);
    TRY(require_in_profile(gl, name));
    if (has_enum_value(name) && i + 1 < arguments.size())
      TRY(require_in_profile(gl, nearest<GLenum>(arguments[i + 1])));
  }
  return gl.profile == Profile::es_1_1 ? check_es_call(gl, call, arguments) : Result<>{};
}

}  // namespace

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
  if (gl.profile == Profile::standard || std::ranges::binary_search(offered_enums(gl.profile), value))
    return {};
  return invalid_enum("{} has no {}", name_of(gl.profile), Enum{value});
}

bool admit(Context& gl, const CallTraits& call, std::initializer_list<double> arguments) {
  Result<> verdict = check(gl, call, arguments);
  if (verdict) return true;
  gl.raise(call.name, *verdict.take_refusal());
  return false;
}

}  // namespace telegl::state
