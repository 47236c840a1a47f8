// Choosing, masking and accumulating buffers (OpenGL 3.3 §4.2).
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

// OpenGL ES 3.0 §4.2.1, §4.3.1: a surface's one name is GL_BACK, even if it has only a front.
Result<ColorBuffers> named_buffers(const Context& gl, const Framebuffer& framebuffer, GLenum name) {
  if (!gl.profile.is_es() || name == GL_NONE || is_color_attachment(name))
    return color_buffers(framebuffer, name);
  if (name != GL_BACK) return not_accepted("buffer", name);
  if (framebuffer.is_object) return color_buffers(framebuffer, name);
  return ColorBuffers{name,
                      1u << (framebuffer.config.double_buffered ? ColorBuffers::back : ColorBuffers::front)};
}

// In OpenGL ES, each draw buffer has only one choice beside GL_NONE.
Result<> require_es_order(const Framebuffer& framebuffer, std::span<const GLenum> names) {
  if (!framebuffer.is_object && names.size() != 1)
    return invalid_operation("a surface has exactly one draw buffer");
  for (size_t i = 0; framebuffer.is_object && i < names.size(); ++i)
    if (names[i] != GL_NONE && names[i] != GL_COLOR_ATTACHMENT0 + i)
      return invalid_operation("draw buffer {} cannot be {}", i, Enum{names[i]});
  return {};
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
    if (!gl.profile.is_es() && names[i] >= GL_FRONT && names[i] <= GL_FRONT_AND_BACK)
      return not_accepted("buffer", names[i]);
    const ColorBuffers one = TRY(named_buffers(gl, *gl.draw_framebuffer, names[i]));
    if (all.chosen & one.chosen) return invalid_operation("buffer {} is named twice", Enum{names[i]});
    all.chosen |= one.chosen;
    (i == 0 ? all.name : all.further_names[i - 1]) = names[i];
  }
  if (gl.profile.is_es()) TRY(require_es_order(*gl.draw_framebuffer, names));
  gl.color_buffer.draw_buffers = all;
  keep_buffer_choices(gl);
  return {};
}

// §4.3.2: a name that covers both buffers reads the front one.
Result<> read_buffer(Context& gl, GLenum name) {
  gl.pixel_modes.read_buffer = TRY(named_buffers(gl, *gl.read_framebuffer, name));
  keep_buffer_choices(gl);
  return {};
}

Result<> color_mask(Context& gl, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha) {
  gl.color_buffer.write_masks.fill({red != 0, green != 0, blue != 0, alpha != 0});
  return {};
}

Result<> color_mask_indexed(Context& gl, GLuint index, GLboolean red, GLboolean green, GLboolean blue,
                            GLboolean alpha) {
  if (index >= limits::draw_buffers) return invalid_value("there is no draw buffer {}", index);
  gl.color_buffer.write_masks[index] = {red != 0, green != 0, blue != 0, alpha != 0};
  return {};
}

Result<> depth_mask(Context& gl, GLboolean flag) {
  gl.depth_buffer.write_mask = flag != 0;
  return {};
}

Result<> index_mask(Context& gl, GLuint mask) {
  gl.color_buffer.index_write_mask = mask;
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

}  // namespace telegl::state
