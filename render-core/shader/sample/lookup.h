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
  std::optional<Float> reference;  // For a shadow sampler.
  std::optional<Gradients> gradients;
  Float lod;  // A bias, if there are gradients.
};

// Gives red, green, blue and alpha.
Values look_up(const BoundSampler& sampler, Lookup lookup);

}  // namespace telegl::shader
