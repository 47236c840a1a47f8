// The state that colours a fragment and decides its fate (OpenGL 1.5 §3.8.13 to §3.10, §4.1, §4.2).
#pragma once

#include <optional>

#include "render-core/state/pipeline/color_buffers.h"
#include "render-core/state/pipeline/geometry_state.h"

namespace telegl::state {

enum class Comparison : GLenum {
  never = GL_NEVER,
  less = GL_LESS,
  equal = GL_EQUAL,
  less_or_equal = GL_LEQUAL,
  greater = GL_GREATER,
  not_equal = GL_NOTEQUAL,
  greater_or_equal = GL_GEQUAL,
  always = GL_ALWAYS,
};

enum class TextureFunction : GLenum {
  replace = GL_REPLACE,
  modulate = GL_MODULATE,
  decal = GL_DECAL,
  blend = GL_BLEND,
  add = GL_ADD,
  combine = GL_COMBINE,
};

// Table 3.24.
enum class CombineFunction : GLenum {
  replace = GL_REPLACE,
  modulate = GL_MODULATE,
  add = GL_ADD,
  add_signed = GL_ADD_SIGNED,
  interpolate = GL_INTERPOLATE,
  subtract = GL_SUBTRACT,
  dot3_rgb = GL_DOT3_RGB,
  dot3_rgba = GL_DOT3_RGBA,
  unscaled_dot3_rgb = GL_DOT3_RGB_EXT,  // EXT_texture_env_dot3 ignores the scale.
  unscaled_dot3_rgba = GL_DOT3_RGBA_EXT,
};

// Table 3.25. Unit n's texture is first_unit + n.
enum class CombineSource : GLenum {
  texture = GL_TEXTURE,
  constant = GL_CONSTANT,
  primary_color = GL_PRIMARY_COLOR,
  previous = GL_PREVIOUS,
  first_unit = GL_TEXTURE0,
};

enum class CombineOperand : GLenum {
  color = GL_SRC_COLOR,
  one_minus_color = GL_ONE_MINUS_SRC_COLOR,
  alpha = GL_SRC_ALPHA,
  one_minus_alpha = GL_ONE_MINUS_SRC_ALPHA,
};

struct Combiner {
  std::array<CombineOperand, 3> operands;
  CombineFunction function = CombineFunction::modulate;
  std::array<CombineSource, 3> sources{CombineSource::texture, CombineSource::previous,
                                       CombineSource::constant};
  float scale = 1;
};

struct TextureEnvironment {
  TextureFunction function = TextureFunction::modulate;
  Color color{};
  Color unclamped_color{};  // For where fragments' colours are not clamped.
  Combiner rgb{{CombineOperand::color, CombineOperand::color, CombineOperand::alpha}};
  Combiner alpha{{CombineOperand::alpha, CombineOperand::alpha, CombineOperand::alpha}};
  float lod_bias = 0;
};

enum class FogMode : GLenum { linear = GL_LINEAR, exponential = GL_EXP, squared_exponential = GL_EXP2 };
enum class FogSource : GLenum { depth = GL_FRAGMENT_DEPTH, coordinate = GL_FOG_COORD };

struct Fog {
  bool enabled = false;
  bool color_sum = false;  // GL_FOG_BIT saves it.
  FogMode mode = FogMode::exponential;
  FogSource source = FogSource::depth;
  Color color{};
  Color unclamped_color{};
  float index = 0;
  float density = 1;
  float start = 0;
  float end = 1;
};

struct Scissor {
  bool enabled = false;
  Rect box;
};

struct AlphaTest {
  bool enabled = false;
  Comparison comparison = Comparison::always;
  float reference = 0;  // Clamped when it is used, if fragments' colours are.
};

// Table 4.2.
enum class BlendFactor : GLenum {
  zero = GL_ZERO,
  one = GL_ONE,
  source_color = GL_SRC_COLOR,
  one_minus_source_color = GL_ONE_MINUS_SRC_COLOR,
  source_alpha = GL_SRC_ALPHA,
  one_minus_source_alpha = GL_ONE_MINUS_SRC_ALPHA,
  destination_alpha = GL_DST_ALPHA,
  one_minus_destination_alpha = GL_ONE_MINUS_DST_ALPHA,
  destination_color = GL_DST_COLOR,
  one_minus_destination_color = GL_ONE_MINUS_DST_COLOR,
  source_alpha_saturate = GL_SRC_ALPHA_SATURATE,
  constant_color = GL_CONSTANT_COLOR,
  one_minus_constant_color = GL_ONE_MINUS_CONSTANT_COLOR,
  constant_alpha = GL_CONSTANT_ALPHA,
  one_minus_constant_alpha = GL_ONE_MINUS_CONSTANT_ALPHA,
  // Of a fragment shader's second colour (OpenGL 3.3 §4.1.8).
  second_color = GL_SRC1_COLOR,
  one_minus_second_color = GL_ONE_MINUS_SRC1_COLOR,
  second_alpha = GL_SRC1_ALPHA,
  one_minus_second_alpha = GL_ONE_MINUS_SRC1_ALPHA,
};

constexpr bool is_dual_source(BlendFactor factor) {
  return factor == BlendFactor::second_alpha || factor >= BlendFactor::second_color;
}

enum class BlendEquation : GLenum {
  add = GL_FUNC_ADD,
  subtract = GL_FUNC_SUBTRACT,
  reverse_subtract = GL_FUNC_REVERSE_SUBTRACT,
  minimum = GL_MIN,
  maximum = GL_MAX,
};

struct BlendFunction {
  BlendEquation equation = BlendEquation::add;
  BlendFactor source = BlendFactor::one;
  BlendFactor destination = BlendFactor::zero;
  bool operator==(const BlendFunction&) const = default;
};

struct Blend {
  bool uses_second_color() const {
    return is_dual_source(rgb.source) || is_dual_source(rgb.destination) || is_dual_source(alpha.source) ||
           is_dual_source(alpha.destination);
  }

  BlendFunction rgb;
  BlendFunction alpha;
  Color color{};  // Clamped when it is used, to the range of the buffer.
};

// GL_CLEAR to GL_SET. The low four bits of each are its truth table.
enum class LogicOperation : GLenum { clear = GL_CLEAR, copy = GL_COPY, set = GL_SET };

// What glClampColor sets (OpenGL 3.0 §2.19.6, §3.7.5, §4.3.2).
enum class ColorClamp : GLenum { never = GL_FALSE, always = GL_TRUE, fixed_only = GL_FIXED_ONLY };

// By Channel.
struct ColorMask : std::array<bool, 4> {
  constexpr ColorMask(bool red = true, bool green = true, bool blue = true, bool alpha = true)
      : array{red, green, blue, alpha} {}
};

struct ColorBufferState {
  ColorBuffers draw_buffers;
  std::array<ColorMask, limits::draw_buffers> write_masks;  // By draw buffer.
  std::array<bool, limits::draw_buffers> blends{};
  uint32_t index_write_mask = ~0u;
  Color clear_value{};  // Clamped when it is used, to the range of each buffer.
  std::optional<std::array<double, 4>>
      integer_clear_value;  // From glClearColorI, which then takes its place.
  float clear_index = 0;
  AlphaTest alpha_test;
  Blend blend;
  bool dither = true;
  bool color_logic = false;
  bool index_logic = false;
  LogicOperation logic_operation = LogicOperation::copy;
  bool encodes_srgb = false;                     // GL_FRAMEBUFFER_SRGB.
  ColorClamp vertex_clamp = ColorClamp::always;  // GL_LIGHTING_BIT saves it.
  ColorClamp fragment_clamp = ColorClamp::fixed_only;
  ColorClamp read_clamp = ColorClamp::fixed_only;
};

struct DepthBufferState {
  bool test = false;
  Comparison comparison = Comparison::less;
  bool write_mask = true;
  double clear_value = 1;
};

enum class StencilOperation : GLenum {
  keep = GL_KEEP,
  zero = GL_ZERO,
  replace = GL_REPLACE,
  increment = GL_INCR,
  decrement = GL_DECR,
  invert = GL_INVERT,
  increment_and_wrap = GL_INCR_WRAP,
  decrement_and_wrap = GL_DECR_WRAP,
};

struct StencilFace {
  Comparison comparison = Comparison::always;
  int reference = 0;  // Clamped when it is used.
  uint32_t value_mask = ~0u;
  uint32_t write_mask = ~0u;
  StencilOperation fail = StencilOperation::keep;
  StencilOperation depth_fail = StencilOperation::keep;
  StencilOperation depth_pass = StencilOperation::keep;
};

struct StencilBufferState {
  // What holds for primitives that face that way.
  const StencilFace& face(Face face) const {
    return two_sided && face == back_face ? two_sided_back : faces[face];
  }

  bool test = false;
  std::array<StencilFace, 2> faces;
  // EXT_stencil_two_side has a back of its own, which takes the place of OpenGL 2.0's while it is enabled.
  bool two_sided = false;
  Face active_face = front_face;
  StencilFace two_sided_back;
  int clear_value = 0;
};

struct AccumulationBufferState {
  Color clear_value{};
};

enum class AccumulationOperation : GLenum {
  accumulate = GL_ACCUM,
  load = GL_LOAD,
  give_back = GL_RETURN,
  multiply = GL_MULT,
  add = GL_ADD,
};

}  // namespace telegl::state
