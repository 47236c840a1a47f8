// Convolution alone, from four bytes to the same four. It keeps a pixel's channels together, so it need not
// take pixels apart. It weighs the bytes themselves, with two roundings fewer than the Pipeline, and so may
// settle a near tie differently. That is why every target has it.
#pragma once

#include "render-core/pixels/conversion.h"

namespace telegl {

struct ByteConvolution {
  static constexpr int widest = 256;
  // Wider tiles spend less on each row, and narrower ones keep the ring in the first-level cache.
  static constexpr int tile_width(int filter_height) { return filter_height <= 4 ? widest : widest / 2; }

  // Makes the part of the result that starts at `corner` and has the size of `destination`.
  using Kernel = void (*)(const Conversion& conversion, const ConstImageView& source, Point corner,
                          const ImageView& destination);

  // For the current vector target, or null.
  static Kernel choose(const Conversion& conversion);
};

}  // namespace telegl
