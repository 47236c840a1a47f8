// Convolution alone, from four bytes to the same four. It keeps a pixel's channels together, so it need not
// take pixels apart, and its result is bit for bit that of Convolution between the pipeline's stages.
#pragma once

#include "render-core/pixels/conversion.h"

namespace telegl {

struct ByteConvolution {
  // Wider tiles spend less on each row, and narrower ones keep the ring in the first-level cache.
  static constexpr int widest = 128;

  // Makes the part of the result that starts at `corner` and has the size of `destination`.
  using Kernel = void (*)(const Conversion& conversion, const ConstImageView& source, Point corner,
                          const ImageView& destination);

  // For the current vector target, or null.
  static Kernel choose(const Conversion& conversion);
};

}  // namespace telegl
