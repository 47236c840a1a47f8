// Masked writes to images of 32-bit pixels.
#pragma once

#include <cstdint>

#include "render-core/pixels/image_view.h"

namespace telegl {

// Sets the bits of every pixel that `mask` selects to those of `value`.
void fill(const ImageView& image, uint32_t value, uint32_t mask);

// Sets the bits of every pixel that `mask` selects to those of the same pixel in `source`.
void merge(const ConstImageView& source, const ImageView& destination, uint32_t mask);

}  // namespace telegl
