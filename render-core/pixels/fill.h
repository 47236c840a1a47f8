// Masked writes to images whose pixels have 1, 2, 4, 8 or 16 bytes.
#pragma once

#include "render-core/pixels/image_view.h"

namespace telegl {

// Sets the bits of every pixel that `mask` selects to those of `value`.
void fill(const ImageView& image, PixelBits value, PixelBits mask);

// Sets the bits of every pixel that `mask` selects to those of the same pixel in `source`.
void merge(const ConstImageView& source, const ImageView& destination, PixelBits mask);

}  // namespace telegl
