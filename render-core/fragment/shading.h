// A snapshot of what gives a fragment its colours: fixed-function state, or a shader (OpenGL 2.1 §3.8 to
// §3.11).
#pragma once

#include <span>

#include "render-core/primitives/varyings.h"
#include "render-core/sampler/sampler.h"
#include "render-core/shader/run/bound_stage.h"

namespace telegl {

// What the fragments of glDrawPixels take from an image, in place of the raster position's value.
enum class ImageRole : uint8_t { none, color, depth };

// What a texture does to one part of the colour, where no more is needed than that.
enum class SimpleCombine : uint8_t { keep, replace, modulate };

struct TexturedUnit {
  Sampler sampler;
  uint8_t varying = 0;
  // The environment as combiners, whatever its function. Their textures are named by place in `units`.
  state::Combiner rgb;
  state::Combiner alpha;
  Color constant{};
  SimpleCombine simple_rgb = SimpleCombine::keep;
  SimpleCombine simple_alpha = SimpleCombine::keep;
};

// The outputs that a fragment shader is compiled for. Four for each of its colours follow.
namespace fragment_output {
inline constexpr size_t discarded = 0, depth = 1, colors = 2;
// After those of the draw buffers comes the second source of blending.
inline constexpr size_t second_color = limits::draw_buffers, most = colors + 4 * (second_color + 1);
}  // namespace fragment_output

struct FragmentShader {
  // Which of the routine's inputs each component is.
  static constexpr uint8_t unread = 255;
  using Inputs = std::array<uint8_t, 4>;
  static constexpr Inputs no_inputs{unread, unread, unread, unread};

  struct Slot {
    uint8_t index;
    bool is_centroid;
    Inputs inputs = no_inputs;
  };

  shader::PreparedStage stage;
  std::span<const Slot> slots;
  Inputs window_position = no_inputs;  // Its w comes from a slot.
  std::array<float, 2> first_centre;   // Its x and y at pixel (0, 0),
  float row_step;                      // and how y changes from row to row.
  uint8_t front_facing = unread;
  bool discards;
  bool writes_depth;
};

struct Shading {
  uint16_t colors = 0;                     // A bit for each of a fragment's colours that something uses.
  const FragmentShader* shader = nullptr;  // Null also if nothing would come of it.
  VaryingSlots varyings;
  ImageRole image_role = ImageRole::none;
  bool color_index = false;
  bool clamps = true;            // Whether each fixed-function stage clamps its colours.
  bool has_unit_sources = true;  // Whether the vertices' colours and the texels are within [0, 1].
  std::span<const TexturedUnit> units;
  bool needs_combiners = false;  // Or else the units' simple forms say it all.
  state::Fog fog;
};

}  // namespace telegl
