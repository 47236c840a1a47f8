// Clearing buffers, and the values that they are cleared to (OpenGL 3.3 §4.2.3).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// A buffer that the framebuffer lacks is left out in silence.
Result<> clear_present(Context& gl, ClearedBuffers buffers) {
  const Framebuffer& framebuffer = *gl.draw_framebuffer;
  TRY(require_buffer(framebuffer, BaseFormat::rgba));
  buffers.depth &= framebuffer.depth.exists();
  buffers.stencil &= framebuffer.stencil.exists();
  buffers.accumulation &= framebuffer.accumulation.exists();
  if (gl.render_mode == RenderMode::render) gl.renderer->clear(gl, buffers);
  return {};
}

Result<> clear_one_buffer(Context& gl, GLenum buffer, const ClearedBuffers::Values& values) {
  if (values.draw_buffer < 0 || values.draw_buffer >= (buffer == GL_COLOR ? limits::draw_buffers : 1))
    return invalid_value("{} has no draw buffer {}", Enum{buffer}, values.draw_buffer);
  return clear_present(gl, {.color = buffer == GL_COLOR,
                            .depth = buffer == GL_DEPTH || buffer == GL_DEPTH_STENCIL,
                            .stencil = buffer == GL_STENCIL || buffer == GL_DEPTH_STENCIL,
                            .given = values});
}

// Numbers of another type than the buffer's keep their values, as far as they fit.
template <class T>
Result<> clear_color_buffer(Context& gl, GLenum buffer, int draw_buffer, std::span<const T> color) {
  if (buffer != GL_COLOR) return not_accepted("buffer", buffer);
  ClearedBuffers::Values values{.draw_buffer = draw_buffer};
  std::ranges::copy(color, values.color.begin());
  return clear_one_buffer(gl, buffer, values);
}

Result<> keep_integer_clear_value(Context& gl, const auto& color) {
  std::ranges::copy(color, gl.color_buffer.clear_value.begin());
  std::ranges::copy(color, gl.color_buffer.integer_clear_value.emplace().begin());
  return {};
}

}  // namespace

int sizes::clear_value_count(GLenum buffer) { return buffer == GL_COLOR ? 4 : 1; }

Result<> clear_color(Context& gl, float red, float green, float blue, float alpha) {
  gl.color_buffer.clear_value = {red, green, blue, alpha};
  gl.color_buffer.integer_clear_value.reset();
  return {};
}

// EXT_texture_integer.
Result<> clear_color_signed(Context& gl, GLint red, GLint green, GLint blue, GLint alpha) {
  return keep_integer_clear_value(gl, std::array{red, green, blue, alpha});
}
Result<> clear_color_unsigned(Context& gl, GLuint red, GLuint green, GLuint blue, GLuint alpha) {
  return keep_integer_clear_value(gl, std::array{red, green, blue, alpha});
}

Result<> clear_depth(Context& gl, double depth) {
  gl.depth_buffer.clear_value = clamp_to_unit(depth);
  return {};
}

Result<> clear_stencil(Context& gl, int value) {
  gl.stencil_buffer.clear_value = value;
  return {};
}

Result<> clear_index(Context& gl, float index) {
  gl.color_buffer.clear_index = index;
  return {};
}

Result<> clear_accum(Context& gl, float red, float green, float blue, float alpha) {
  gl.accumulation_buffer.clear_value = {red, green, blue, alpha};
  for (float& component : gl.accumulation_buffer.clear_value)
    component = std::copysign(clamp_to_unit(std::abs(component)), component);
  return {};
}

Result<> clear(Context& gl, GLbitfield mask) {
  const GLbitfield known = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT |
                           (gl.profile.has_fixed_functions() ? GL_ACCUM_BUFFER_BIT : 0);
  if (mask & ~known) return invalid_value("mask has the bits {}, which name no buffer", mask & ~known);
  return clear_present(gl, {.color = (mask & GL_COLOR_BUFFER_BIT) != 0,
                            .depth = (mask & GL_DEPTH_BUFFER_BIT) != 0,
                            .stencil = (mask & GL_STENCIL_BUFFER_BIT) != 0,
                            .accumulation = (mask & GL_ACCUM_BUFFER_BIT) != 0});
}

Result<> clear_buffer_floats(Context& gl, GLenum buffer, int draw_buffer, std::span<const float> value) {
  if (buffer != GL_DEPTH) return clear_color_buffer(gl, buffer, draw_buffer, value);
  return clear_one_buffer(gl, buffer, {.draw_buffer = draw_buffer, .depth = clamp_to_unit(value[0])});
}

Result<> clear_buffer_integers(Context& gl, GLenum buffer, int draw_buffer, std::span<const int> value) {
  if (buffer != GL_STENCIL) return clear_color_buffer(gl, buffer, draw_buffer, value);
  return clear_one_buffer(gl, buffer, {.draw_buffer = draw_buffer, .stencil = value[0]});
}

Result<> clear_buffer_unsigned(Context& gl, GLenum buffer, int draw_buffer, std::span<const GLuint> value) {
  return clear_color_buffer(gl, buffer, draw_buffer, value);
}

Result<> clear_depth_stencil(Context& gl, GLenum buffer, int draw_buffer, float depth, int stencil) {
  if (buffer != GL_DEPTH_STENCIL) return not_accepted("buffer", buffer);
  return clear_one_buffer(gl, buffer,
                          {.draw_buffer = draw_buffer, .depth = clamp_to_unit(depth), .stencil = stencil});
}

}  // namespace telegl::state
