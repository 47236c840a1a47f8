// Choosing, masking, clearing and accumulating buffers (OpenGL 1.5 §4.2).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// Table 4.3. There are no right or auxiliary buffers.
Result<ColorBuffers> color_buffers(const Framebuffer& framebuffer, GLenum name) {
  if (name == GL_NONE) return ColorBuffers{name, 0};
  if (is_color_attachment(name)) {
    const GLenum place = name - GL_COLOR_ATTACHMENT0;
    if (framebuffer.is_object && place < limits::color_attachments) return ColorBuffers{name, 1u << place};
    return invalid_operation("the framebuffer has no buffer {}", Enum{name});
  }
  constexpr uint32_t front = 1 << ColorBuffers::front;
  const uint32_t back = framebuffer.config.double_buffered ? 1 << ColorBuffers::back : 0;
  uint32_t chosen = 0;
  switch (name) {
    case GL_FRONT:
    case GL_FRONT_LEFT: chosen = front; break;
    case GL_BACK:
    case GL_BACK_LEFT: chosen = back; break;
    case GL_LEFT:
    case GL_FRONT_AND_BACK: chosen = front | back; break;
    case GL_RIGHT:
    case GL_FRONT_RIGHT:
    case GL_BACK_RIGHT: break;
    default:
      if (name < GL_AUX0 || name > GL_AUX3) return not_accepted("buffer", name);
  }
  if (chosen == 0 || framebuffer.is_object)
    return invalid_operation("the framebuffer has no buffer {}", Enum{name});
  return ColorBuffers{name, chosen};
}

}  // namespace

Result<> draw_buffer(Context& gl, GLenum name) {
  gl.color_buffer.draw_buffers = TRY(color_buffers(*gl.draw_framebuffer, name));
  keep_buffer_choices(gl);
  return {};
}

// OpenGL 2.0 §4.2.1. Every buffer gets the same colours, unless a fragment shader gives each its own.
Result<> draw_buffers(Context& gl, int count, std::span<const GLenum> names) {
  if (count < 0 || count > gl.profile.draw_buffers())
    return invalid_value("n {} is not from 0 to {}", count, gl.profile.draw_buffers());
  ColorBuffers all{GL_NONE, 0};
  for (size_t i = 0; i < names.size(); ++i) {
    if (names[i] >= GL_FRONT && names[i] <= GL_FRONT_AND_BACK) return not_accepted("buffer", names[i]);
    const ColorBuffers one = TRY(color_buffers(*gl.draw_framebuffer, names[i]));
    if (all.chosen & one.chosen) return invalid_operation("buffer {} is named twice", Enum{names[i]});
    all.chosen |= one.chosen;
    (i == 0 ? all.name : all.further_names[i - 1]) = names[i];
  }
  gl.color_buffer.draw_buffers = all;
  keep_buffer_choices(gl);
  return {};
}

// §4.3.2: a name that covers both buffers reads the front one.
Result<> read_buffer(Context& gl, GLenum name) {
  gl.pixel_modes.read_buffer = TRY(color_buffers(*gl.read_framebuffer, name));
  keep_buffer_choices(gl);
  return {};
}

Result<> color_mask(Context& gl, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha) {
  gl.color_buffer.write_masks.fill({red != 0, green != 0, blue != 0, alpha != 0});
  return {};
}

Result<> depth_mask(Context& gl, GLboolean flag) {
  gl.depth_buffer.write_mask = flag != 0;
  return {};
}

Result<> clear_color(Context& gl, float red, float green, float blue, float alpha) {
  gl.color_buffer.clear_value = {red, green, blue, alpha};
  return {};
}

Result<> clear_depth(Context& gl, double depth) {
  gl.depth_buffer.clear_value = clamp_to_unit(depth);
  return {};
}

Result<> clear_stencil(Context& gl, int value) {
  gl.stencil_buffer.clear_value = value;
  return {};
}

Result<> index_mask(Context& gl, GLuint mask) {
  gl.color_buffer.index_write_mask = mask;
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

Result<> accum(Context& gl, GLenum name, float value) {
  using enum AccumulationOperation;
  const AccumulationOperation operation =
      TRY(one_of("op", name, {accumulate, load, give_back, multiply, add}));
  TRY(require_buffer(*gl.draw_framebuffer, BaseFormat::rgba));
  if (!gl.draw_framebuffer->accumulation.exists())
    return invalid_operation("there is no accumulation buffer");
  if (gl.draw_framebuffer != gl.read_framebuffer)
    return invalid_operation("the surfaces for drawing and reading differ");
  if (operation == accumulate || operation == load) TRY(require_source(gl, BaseFormat::rgba));
  if (gl.render_mode == RenderMode::render) gl.renderer->accumulate(gl, operation, value);
  return {};
}

Result<> clear(Context& gl, GLbitfield mask) {
  constexpr GLbitfield known =
      GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT;
  if (mask & ~known) return invalid_value("mask has the bits {}, which name no buffer", mask & ~known);
  TRY(require_buffer(*gl.draw_framebuffer, BaseFormat::rgba));
  if (gl.render_mode != RenderMode::render) return {};
  const Framebuffer& framebuffer = *gl.draw_framebuffer;
  gl.renderer->clear(gl, {.color = (mask & GL_COLOR_BUFFER_BIT) != 0,
                          .depth = (mask & GL_DEPTH_BUFFER_BIT) && framebuffer.depth.exists(),
                          .stencil = (mask & GL_STENCIL_BUFFER_BIT) && framebuffer.stencil.exists(),
                          .accumulation = (mask & GL_ACCUM_BUFFER_BIT) && framebuffer.accumulation.exists()});
  return {};
}

}  // namespace telegl::state
