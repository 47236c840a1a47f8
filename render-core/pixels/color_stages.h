// The pipeline's stages for colours and depths (OpenGL 1.5 §3.6.5 and §4.3.2).
#pragma once

#include "render-core/pixels/strip.h"

namespace telegl {

struct ColorStages {
  // From the source's integer fields to the destination's, exactly, with no floats between.
  Stage rescale;

  // From the source's fields to floats.
  Stage normalize;
  Stage scale_and_bias;
  Stage map_colors;
  // Of the imaging subset.
  std::array<Stage, 3> color_tables;
  Stage post_convolution;
  Stage color_matrix;
  Stage post_matrix;

  Stage sum_luminance;
  // Clamps, and goes from floats to the destination's fields.
  Stage quantize;
};

// For the current vector target.
const ColorStages& color_stages();

}  // namespace telegl
