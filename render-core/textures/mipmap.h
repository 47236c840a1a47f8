// Makes a level of a mipmap from the one before it.
#pragma once

#include <array>

#include "render-core/pixels/image_view.h"

namespace telegl {

class ThreadPool;

// All the texels of a level, border included, in memory that an Image owns.
struct MipmapLevel {
  ImageView first_layer;
  ptrdiff_t layer_stride = 0;
  int layers = 1;
  std::array<int, 3> border{};  // Its width along each axis.
};

// Each texel of `smaller` becomes what linear filtering of `larger` gives at its centre, rounded to nearest.
// Along an even extent that is a box filter. A border is made from the border. Texels in the sRGB `space` are
// mixed as linear colours. None holds integers.
void reduce(const MipmapLevel& larger, const MipmapLevel& smaller, ThreadPool& threads,
            ColorSpace space = ColorSpace::linear);

}  // namespace telegl
