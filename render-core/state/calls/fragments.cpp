// Fog and the per-fragment operations (OpenGL 1.5 §3.10, §4.1).
#include "render-core/state/context/context.h"
#include "render-core/state/handlers.h"
#include "render-core/state/pipeline/sample_positions.h"

namespace telegl::state {
namespace {

Result<BlendFactor> blend_factor(const Context& gl, const char* argument, GLenum name) {
  const bool known = name == GL_ZERO || name == GL_ONE ||
                     (name >= GL_SRC_COLOR && name <= GL_SRC_ALPHA_SATURATE) ||
                     (name >= GL_CONSTANT_COLOR && name <= GL_ONE_MINUS_CONSTANT_ALPHA) ||
                     (gl.profile.has_version_3() && !gl.profile.is_es() &&
                      (name == GL_SRC1_ALPHA || (name >= GL_SRC1_COLOR && name <= GL_ONE_MINUS_SRC1_ALPHA)));
  if (!known) return not_accepted(argument, name);
  return static_cast<BlendFactor>(name);
}

Result<BlendFunction> with_factors(const Context& gl, BlendFunction function, GLenum source,
                                   GLenum destination) {
  function.source = TRY(blend_factor(gl, "sfactor", source));
  function.destination = TRY(blend_factor(gl, "dfactor", destination));
  if (function.destination == BlendFactor::source_alpha_saturate && !gl.profile.has_version_3())
    return not_accepted("dfactor", destination);
  return function;
}

Result<BlendEquation> named_equation(GLenum name) {
  using enum BlendEquation;
  return one_of("mode", name, {add, subtract, reverse_subtract, minimum, maximum});
}

}  // namespace

int sizes::fog_count(GLenum pname) { return pname == GL_FOG_COLOR ? 4 : 1; }

Result<> set_fog(Context& gl, GLenum pname, const Parameters& value) {
  using enum FogMode;
  switch (pname) {
    case GL_FOG_MODE:
      gl.fog.mode = TRY(one_of("mode", value.name(), {linear, exponential, squared_exponential}));
      break;
    case GL_FOG_COORD_SRC:
      gl.fog.source = TRY(one_of("source", value.name(), {FogSource::depth, FogSource::coordinate}));
      break;
    case GL_FOG_DENSITY:
      if (value.number() < 0) return invalid_value("density {} is negative", value.number());
      gl.fog.density = value.number();
      break;
    case GL_FOG_START: gl.fog.start = value.number(); break;
    case GL_FOG_END: gl.fog.end = value.number(); break;
    case GL_FOG_INDEX: gl.fog.index = value.number(); break;
    case GL_FOG_COLOR:
      gl.fog.unclamped_color = value.color();
      gl.fog.color = clamp_to_unit(value.color());
      break;
    default: return not_accepted("pname", pname);
  }
  return {};
}

Result<> alpha_func(Context& gl, GLenum function, float reference) {
  gl.color_buffer.alpha_test.comparison = TRY(comparison(function));
  gl.color_buffer.alpha_test.reference = reference;
  return {};
}

Result<> depth_func(Context& gl, GLenum function) {
  gl.depth_buffer.comparison = TRY(comparison(function));
  return {};
}

Result<> blend_func(Context& gl, GLenum source, GLenum destination) {
  return blend_func_separate(gl, source, destination, source, destination);
}

Result<> blend_func_separate(Context& gl, GLenum rgb_source, GLenum rgb_destination, GLenum alpha_source,
                             GLenum alpha_destination) {
  Blend& blend = gl.color_buffer.blend;
  const BlendFunction rgb = TRY(with_factors(gl, blend.rgb, rgb_source, rgb_destination));
  blend.alpha = TRY(with_factors(gl, blend.alpha, alpha_source, alpha_destination));
  blend.rgb = rgb;
  return {};
}

Result<> blend_equation(Context& gl, GLenum mode) { return blend_equation_separate(gl, mode, mode); }

Result<> blend_equation_separate(Context& gl, GLenum rgb_mode, GLenum alpha_mode) {
  const BlendEquation rgb = TRY(named_equation(rgb_mode));
  gl.color_buffer.blend.alpha.equation = TRY(named_equation(alpha_mode));
  gl.color_buffer.blend.rgb.equation = rgb;
  return {};
}

Result<> blend_color(Context& gl, float red, float green, float blue, float alpha) {
  gl.color_buffer.blend.color = {red, green, blue, alpha};
  return {};
}

Result<> logic_op(Context& gl, GLenum operation) {
  if (operation < GL_CLEAR || operation > GL_SET) return not_accepted("opcode", operation);
  gl.color_buffer.logic_operation = static_cast<LogicOperation>(operation);
  return {};
}

Result<> scissor(Context& gl, int x, int y, int width, int height) {
  if (width < 0 || height < 0) return invalid_value("size {} is negative", Size{width, height});
  gl.scissor.box = {{x, y}, {width, height}};
  return {};
}

Result<> sample_coverage(Context& gl, float value, GLboolean invert) {
  gl.multisample.coverage_value = clamp_to_unit(value);
  gl.multisample.coverage_inverted = invert != 0;
  return {};
}

Result<> sample_mask(Context& gl, GLuint word, GLbitfield mask) {
  if (word > 0) return invalid_value("the sample mask has no word {}", word);
  gl.multisample.sample_mask = mask;
  return {};
}

// OpenGL 3.3 §3.3.1. A position counts from the pixel's lower left corner.
Result<Values> get_multisample(Context& gl, GLenum pname, GLuint index) {
  if (pname != GL_SAMPLE_POSITION) return not_accepted("pname", pname);
  if (!gl.draw_framebuffer->config.multisampled || index >= limits::samples)
    return invalid_value("the framebuffer has no sample {}", index);
  constexpr double subpixel = 1.0 / (1 << limits::subpixel_bits);
  return Values{0.5 + sample_offsets[index].x * subpixel, 0.5 + sample_offsets[index].y * subpixel};
}

Result<> clamp_color(Context& gl, GLenum target, GLenum clamp) {
  using enum ColorClamp;
  const ColorClamp mode = TRY(one_of("clamp", clamp, {never, always, fixed_only}));
  switch (target) {
    case GL_CLAMP_VERTEX_COLOR: gl.color_buffer.vertex_clamp = mode; break;
    case GL_CLAMP_FRAGMENT_COLOR: gl.color_buffer.fragment_clamp = mode; break;
    case GL_CLAMP_READ_COLOR: gl.color_buffer.read_clamp = mode; break;
    default: return not_accepted("target", target);
  }
  return {};
}

}  // namespace telegl::state
