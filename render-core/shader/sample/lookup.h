// Writes the code of a texture function, for the state of one sampler.
#pragma once

#include "render-core/shader/sample/filters.h"

namespace telegl::shader {

// How the coordinates change from one pixel to the next.
struct Gradients {
  Coordinates per_column, per_row;
};

// Coordinates that the sampler has no use for are 0.
struct Lookup {
  Coordinates at;
  std::optional<Float> layer;      // For an array. It may be anything.
  std::optional<Float> reference;  // For a shadow sampler.
  std::optional<Gradients> gradients;
  Float lod;                    // A bias, if there are gradients.
  std::array<int, 3> offset{};  // In texels of the level that is read.
  // From GLSL 1.30, a shadow lookup gives just a float. That is the first value, whatever the depth mode.
  bool gives_scalar = false;
};

// Both give red, green, blue and alpha, which from a texture of integers are ints.
Values look_up(const BoundSampler& sampler, Lookup lookup);
// texelFetch. `at` has an array's layer last, and any offset added. A texel that is not there gives zeros.
// `level` counts from the base level, or names a sample of a multisample texture.
Values fetch_texel(const BoundSampler& sampler, const Values& at, Int level);

// textureSize: an int for each dimension, and then an array's number of layers.
Values size_of_level(const BoundSampler& sampler, Int level);

}  // namespace telegl::shader
