// A snapshot of the fixed-function state that gives a fragment its colour (OpenGL 1.5 §3.8 to §3.11).
#pragma once

#include <span>

#include "render-core/primitives/varyings.h"
#include "render-core/sampler/sampler.h"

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

struct Shading {
  VaryingSlots varyings;  // It has no colours if nothing would use the result.
  ImageRole image_role = ImageRole::none;
  bool color_index = false;
  std::span<const TexturedUnit> units;
  bool needs_combiners = false;  // Or else the units' simple forms say it all.
  state::Fog fog;
};

}  // namespace telegl
