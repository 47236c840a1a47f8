// Converts between the bits of one field, of any numeric class, and the number that they stand for. Kernels
// fall back on this for the classes that they have no vector code for.
#pragma once

#include <cstring>

#include "render-core/state/images/pixel_format.h"

namespace telegl {

// Exact, but for the quotient of a normalized field. Only the functions for whole pixels know a shared
// exponent.
double decode_field(uint32_t bits, Field field, NumericClass numeric);

// The nearest value that the field holds. NaN becomes 0 in any field but a float.
uint32_t encode_field(double value, Field field, NumericClass numeric);

// By Channel. An absent field decodes as 0, or as 1 for alpha.
using FieldValues = std::array<double, 4>;
FieldValues decode_pixel(PixelBits pixel, const PixelFormat& format);
PixelBits encode_pixel(const FieldValues& values, const PixelFormat& format);

inline PixelBits load_pixel(const std::byte* from, const PixelFormat& format) {
  PixelBits pixel = 0;
  std::memcpy(&pixel, from, format.bytes());
  return pixel;
}
inline void store_pixel(PixelBits pixel, const PixelFormat& format, std::byte* to) {
  std::memcpy(to, &pixel, format.bytes());
}

// Whether kernels may take a pixel as one 64-bit word, and its fields as unsigned fixed-point numbers.
constexpr bool has_fixed_point_word(const PixelFormat& format) {
  return format.numeric == NumericClass::unsigned_normalized && format.bits <= 64;
}

}  // namespace telegl
