#include "render-core/state/calls/framebuffer/queries.h"

#include "render-core/state/context/outputs.h"

namespace telegl::state {
namespace {

// OpenGL 3.0 §6.1.2: a colour that is kept as it was given reads as fragments would see it.
Values color_as_used(const Context& gl, const Color& color) {
  return Values::fractions(clamps_fragment_color(gl) ? clamp_to_unit(color) : color);
}

bool is_srgb_capable(const Framebuffer& framebuffer) {
  return std::ranges::count(framebuffer.colors, ColorSpace::srgb, &Attachment::encoding) > 0;
}

// OpenGL ES calls a surface's only buffer its back.
GLenum buffer_name(const Context& gl, const ColorBuffers& choice) {
  return gl.profile.is_es() && choice.name == GL_FRONT ? GL_BACK : choice.name;
}

// What OpenGL 3.0 to 3.3 add.
std::optional<Values> query_later_outputs(const Context& gl, GLenum pname) {
  const Framebuffer& framebuffer = *gl.draw_framebuffer;
  switch (pname) {
    case GL_CLAMP_VERTEX_COLOR: return gl.color_buffer.vertex_clamp;
    case GL_CLAMP_FRAGMENT_COLOR: return gl.color_buffer.fragment_clamp;
    case GL_CLAMP_READ_COLOR: return gl.color_buffer.read_clamp;
    case GL_RGBA_FLOAT_MODE_ARB:
      return framebuffer.first_of(gl.color_buffer.draw_buffers).format.numeric == NumericClass::floating;
    case GL_FRAMEBUFFER_SRGB_CAPABLE_EXT: return is_srgb_capable(framebuffer);
    case GL_MAX_DUAL_SOURCE_DRAW_BUFFERS:
    case GL_MAX_SAMPLE_MASK_WORDS: return 1;
    default: return std::nullopt;
  }
}

}  // namespace

// A mask of all ones reads as -1, which keeps its bits in an integer.
std::optional<Values> query_fragment_operations(Context& gl, GLenum pname) {
  const ColorBufferState& color = gl.color_buffer;
  switch (pname) {
    case GL_FOG_COLOR: return color_as_used(gl, gl.fog.unclamped_color);
    case GL_ALPHA_TEST_FUNC: return color.alpha_test.comparison;
    case GL_ALPHA_TEST_REF:
      return Values::fractions(color_as_used(gl, {color.alpha_test.reference}).numbers()[0]);
    case GL_DEPTH_FUNC: return gl.depth_buffer.comparison;
    case GL_BLEND_SRC:
    case GL_BLEND_SRC_RGB: return color.blend.rgb.source;
    case GL_BLEND_DST:
    case GL_BLEND_DST_RGB: return color.blend.rgb.destination;
    case GL_BLEND_SRC_ALPHA: return color.blend.alpha.source;
    case GL_BLEND_DST_ALPHA: return color.blend.alpha.destination;
    case GL_BLEND_EQUATION: return color.blend.rgb.equation;
    case GL_BLEND_EQUATION_ALPHA: return color.blend.alpha.equation;
    case GL_BLEND_COLOR: return color_as_used(gl, color.blend.color);
    case GL_LOGIC_OP_MODE: return color.logic_operation;
    case GL_INDEX_WRITEMASK: return static_cast<GLint>(color.index_write_mask);
    default: return std::nullopt;
  }
}

std::optional<Values> query_framebuffer(Context& gl, GLenum pname) {
  const Framebuffer& framebuffer = *gl.draw_framebuffer;
  const FramebufferConfig& config = framebuffer.config;
  const PixelFormat& color =
      (framebuffer.is_object ? framebuffer.first_of(gl.color_buffer.draw_buffers) : framebuffer.colors[0])
          .format;
  if (const size_t place = pname - GL_DRAW_BUFFER1; place < gl.profile.draw_buffers() - size_t{1})
    return gl.color_buffer.draw_buffers.further_names[place];
  switch (pname) {
    case GL_SCISSOR_BOX: return gl.scissor.box;
    case GL_DRAW_BUFFER0:
    case GL_DRAW_BUFFER: return buffer_name(gl, gl.color_buffer.draw_buffers);
    case GL_READ_BUFFER: return buffer_name(gl, gl.pixel_modes.read_buffer);
    case GL_ZOOM_X: return gl.pixel_modes.zoom_x;
    case GL_ZOOM_Y: return gl.pixel_modes.zoom_y;
    case GL_COLOR_WRITEMASK: return gl.color_buffer.write_masks[0];
    case GL_DEPTH_WRITEMASK: return gl.depth_buffer.write_mask;
    case GL_COLOR_CLEAR_VALUE: return color_as_used(gl, gl.color_buffer.clear_value);
    case GL_DEPTH_CLEAR_VALUE: return Values::fractions(gl.depth_buffer.clear_value);
    case GL_STENCIL_CLEAR_VALUE: return gl.stencil_buffer.clear_value;
    case GL_INDEX_CLEAR_VALUE: return gl.color_buffer.clear_index;
    case GL_ACCUM_CLEAR_VALUE: return Values::fractions(gl.accumulation_buffer.clear_value);
    case GL_RED_BITS:
    case GL_GREEN_BITS:
    case GL_BLUE_BITS:
    case GL_ALPHA_BITS: return config.color_index ? 0 : color.fields[pname - GL_RED_BITS].bits;
    case GL_INDEX_BITS: return config.color_index ? color.fields[0].bits : 0;
    case GL_DEPTH_BITS: return framebuffer.depth.format.fields[0].bits;
    case GL_STENCIL_BITS: return framebuffer.stencil.format.fields[0].bits;
    case GL_ACCUM_RED_BITS:
    case GL_ACCUM_GREEN_BITS:
    case GL_ACCUM_BLUE_BITS:
    case GL_ACCUM_ALPHA_BITS: return framebuffer.accumulation.format.fields[pname - GL_ACCUM_RED_BITS].bits;
    case GL_DRAW_FRAMEBUFFER_BINDING: return gl.draw_binding.name();
    case GL_READ_FRAMEBUFFER_BINDING: return gl.read_binding.name();
    case GL_RENDERBUFFER_BINDING: return gl.renderbuffer ? gl.renderbuffer->name : 0;
    case GL_SAMPLE_COVERAGE_VALUE: return gl.multisample.coverage_value;
    case GL_SAMPLE_COVERAGE_INVERT: return gl.multisample.coverage_inverted;
    case GL_SAMPLE_BUFFERS: return config.multisampled;
    case GL_SAMPLES: return config.multisampled ? limits::samples : 0;
    case GL_DOUBLEBUFFER: return config.double_buffered;
    case GL_RGBA_MODE: return !config.color_index;
    case GL_INDEX_MODE: return config.color_index;
    case GL_STEREO:
    case GL_AUX_BUFFERS: return 0;
    default: break;
  }
  std::optional<Values> answer = query_later_outputs(gl, pname);
  if (answer && !gl.profile.has_enum(pname)) answer.reset();
  return answer;
}

std::optional<Result<Values>> query_indexed_output(Context& gl, GLenum pname, GLuint index) {
  if (gl.profile.is_es()) return std::nullopt;
  if (pname == GL_SAMPLE_MASK_VALUE) {
    if (index > 0) return Result<Values>(invalid_value("the sample mask has no word {}", index));
    return Result<Values>(static_cast<GLint>(gl.multisample.sample_mask));
  }
  if (pname != GL_BLEND && pname != GL_COLOR_WRITEMASK) return std::nullopt;
  if (index >= limits::draw_buffers)
    return Result<Values>(invalid_value("there is no draw buffer {}", index));
  const ColorBufferState& state = gl.color_buffer;
  return Result<Values>(pname == GL_BLEND ? Values(state.blends[index]) : Values(state.write_masks[index]));
}

}  // namespace telegl::state
