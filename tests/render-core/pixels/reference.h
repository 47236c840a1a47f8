// Pixel transfer, one pixel and one bit at a time, as OpenGL 1.5 §3.6.4, §3.6.5 and §4.3.2 describe it.
#pragma once

#include <array>
#include <cstdint>

#include "render-core/transfer/transfer.h"

namespace telegl::reference {

// The bits of a pixel's fields, by Channel. Zero for those that are absent.
using Fields = std::array<uint32_t, 4>;

Fields read_pixel(const ConstImageView& image, Point at);
void write_pixel(const ImageView& image, Point at, const Fields& fields);

// The bits that a field may have. There are two choices only where floats lead to within 1/256 of a tie.
struct Allowed {
  uint32_t lowest = 0;
  uint32_t highest = 0;
};

std::array<Allowed, 4> convert(const Fields& pixel, const PixelFormat& from, const PixelFormat& to,
                               const TransferOptions& options);

}  // namespace telegl::reference
