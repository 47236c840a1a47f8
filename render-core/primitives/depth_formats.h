// What geometry and the fragment stages need to know about the format of a depth or stencil buffer.
#pragma once

#include "render-core/state/images/pixel_format.h"

namespace telegl {

// Whether the depths are normalized integers that a float holds exactly.
constexpr bool has_narrow_depths(const PixelFormat& format) {
  return format.numeric == NumericClass::unsigned_normalized && format.fields[0].bits <= 24;
}

// What a depth of 1 is in a primitive's depth plane. A narrow depth counts in its buffer's own steps. Any
// other is scaled by a power of two, which loses nothing and gives polygon offset the same unit as 24 bits
// do.
constexpr float depth_scale(const PixelFormat& format) {
  return has_narrow_depths(format) ? static_cast<float>(format.fields[0].maximum()) : 0x1p24f;
}

// Whether a buffer is laid out as the quickest stages expect: in pixels of 32 bits, with a narrow depth at
// the top or a stencil index at the bottom.
constexpr bool has_packed_depth_or_stencil(const PixelFormat& format) {
  const Field field = format.fields[0];
  if (format.bits != 32) return false;
  if (format.base == BaseFormat::stencil) return field.offset == 0;
  return has_narrow_depths(format) && field.offset + field.bits == 32;
}

}  // namespace telegl
