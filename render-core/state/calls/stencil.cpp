#include "render-core/state/calls/stencil.h"

#include <algorithm>

#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

using StencilFaces = std::span<StencilFace>;

// Those that the calls without a face set. The first is the one that glGet reports.
StencilFaces active_stencil_faces(Context& gl) {
  StencilBufferState& stencil = gl.stencil_buffer;
  return stencil.active_face == back_face ? StencilFaces(&stencil.two_sided_back, 1) : stencil.faces;
}

Result<StencilFaces> named_stencil_faces(Context& gl, GLenum name) {
  const Faces named = TRY(faces(name));
  const StencilFaces both = gl.stencil_buffer.faces;
  return named == Faces::both ? both : both.subspan(named == Faces::front ? front_face : back_face, 1);
}

Result<StencilOperation> stencil_operation(const char* argument, GLenum name) {
  using enum StencilOperation;
  return one_of(argument, name,
                {keep, zero, replace, increment, decrement, invert, increment_and_wrap, decrement_and_wrap});
}

Result<> set_stencil_test(StencilFaces faces, GLenum function, int reference, GLuint mask) {
  const Comparison test = TRY(comparison(function));
  for (StencilFace& face : faces) {
    face.comparison = test;
    face.reference = reference;
    face.value_mask = mask;
  }
  return {};
}

Result<> set_stencil_operations(StencilFaces faces, GLenum fail_name, GLenum depth_fail_name,
                                GLenum depth_pass_name) {
  const StencilOperation fail = TRY(stencil_operation("fail", fail_name));
  const StencilOperation depth_fail = TRY(stencil_operation("zfail", depth_fail_name));
  const StencilOperation depth_pass = TRY(stencil_operation("zpass", depth_pass_name));
  for (StencilFace& face : faces) {
    face.fail = fail;
    face.depth_fail = depth_fail;
    face.depth_pass = depth_pass;
  }
  return {};
}

Result<> set_stencil_write_mask(StencilFaces faces, GLuint mask) {
  for (StencilFace& face : faces) face.write_mask = mask;
  return {};
}

// The names of a face's state, in the order of its members.
using StencilNames = std::array<GLenum, 7>;
constexpr StencilNames front_names{GL_STENCIL_FUNC,           GL_STENCIL_REF,  GL_STENCIL_VALUE_MASK,
                                   GL_STENCIL_WRITEMASK,      GL_STENCIL_FAIL, GL_STENCIL_PASS_DEPTH_FAIL,
                                   GL_STENCIL_PASS_DEPTH_PASS};
constexpr StencilNames back_names{GL_STENCIL_BACK_FUNC,           GL_STENCIL_BACK_REF,
                                  GL_STENCIL_BACK_VALUE_MASK,     GL_STENCIL_BACK_WRITEMASK,
                                  GL_STENCIL_BACK_FAIL,           GL_STENCIL_BACK_PASS_DEPTH_FAIL,
                                  GL_STENCIL_BACK_PASS_DEPTH_PASS};

// A mask of all ones reads as -1, which keeps its bits in an integer. OpenGL ES 2.0 §6.1.2 converts it as a
// number.
Values stencil_mask_value(const Context& gl, uint32_t mask) {
  return gl.profile.api == Api::gles2 ? Values(mask) : Values(static_cast<GLint>(mask));
}

std::optional<Values> query_stencil_face(const Context& gl, const StencilFace& face,
                                         const StencilNames& names, GLenum pname) {
  const int highest = gl.draw_framebuffer->stencil.format.fields[0].maximum();
  switch (std::ranges::find(names, pname) - names.begin()) {
    case 0: return face.comparison;
    case 1: return std::clamp(face.reference, 0, highest);
    case 2: return stencil_mask_value(gl, face.value_mask);
    case 3: return stencil_mask_value(gl, face.write_mask);
    case 4: return face.fail;
    case 5: return face.depth_fail;
    case 6: return face.depth_pass;
    default: return std::nullopt;
  }
}

}  // namespace

Result<> active_stencil_face(Context& gl, GLenum face) {
  TRY(one_of("face", face, {Faces::front, Faces::back}));
  gl.stencil_buffer.active_face = face == GL_FRONT ? front_face : back_face;
  return {};
}

Result<> stencil_func(Context& gl, GLenum function, int reference, GLuint mask) {
  return set_stencil_test(active_stencil_faces(gl), function, reference, mask);
}

Result<> stencil_func_separate(Context& gl, GLenum face, GLenum function, int reference, GLuint mask) {
  return set_stencil_test(TRY(named_stencil_faces(gl, face)), function, reference, mask);
}

Result<> stencil_op(Context& gl, GLenum fail, GLenum depth_fail, GLenum depth_pass) {
  return set_stencil_operations(active_stencil_faces(gl), fail, depth_fail, depth_pass);
}

Result<> stencil_op_separate(Context& gl, GLenum face, GLenum fail, GLenum depth_fail, GLenum depth_pass) {
  return set_stencil_operations(TRY(named_stencil_faces(gl, face)), fail, depth_fail, depth_pass);
}

Result<> stencil_mask(Context& gl, GLuint mask) {
  return set_stencil_write_mask(active_stencil_faces(gl), mask);
}

Result<> stencil_mask_separate(Context& gl, GLenum face, GLuint mask) {
  return set_stencil_write_mask(TRY(named_stencil_faces(gl, face)), mask);
}

std::optional<Values> query_stencil(Context& gl, GLenum pname) {
  const StencilBufferState& stencil = gl.stencil_buffer;
  if (pname == GL_ACTIVE_STENCIL_FACE_EXT) return stencil.active_face == front_face ? GL_FRONT : GL_BACK;
  if (auto answer = query_stencil_face(gl, active_stencil_faces(gl).front(), front_names, pname))
    return answer;
  if (!gl.profile.has_shaders()) return std::nullopt;
  return query_stencil_face(gl, stencil.faces[back_face], back_names, pname);
}

}  // namespace telegl::state
