// GL's conversions between integers and floating point (OpenGL 1.5 §2.3.1, table 2.9 and §6.1.2).
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>

namespace telegl::state {

// The nearest value of T. NaN becomes 0.
template <std::integral T>
T nearest(double value) {
  if (std::isnan(value)) return 0;
  using Limits = std::numeric_limits<T>;
  if (value >= static_cast<double>(Limits::max())) return Limits::max();
  return static_cast<T>(std::max<double>(std::round(value), Limits::min()));
}

// NaN becomes 0.
template <std::floating_point T>
constexpr T clamp_to_unit(T value) {
  return value > 0 ? std::min<T>(value, 1) : 0;
}

// OpenGL ES's number with 16 bits after the point.
struct Fixed {
  static constexpr double one = 1 << 16;
  int32_t bits;

  constexpr operator double() const { return bits / one; }
};

// A float of 16 bits.
struct Half {
  uint16_t bits;

  constexpr operator float() const {
    const uint32_t magnitude = (bits & 0x7FFFu) << 13, sign = (bits & 0x8000u) << 16;
    if (magnitude >= 0x7C00u << 13) return std::bit_cast<float>(sign | 0x7F800000 | magnitude);
    return std::bit_cast<float>(sign | std::bit_cast<uint32_t>(std::bit_cast<float>(magnitude) * 0x1p112f));
  }
};

// The fraction that an integer stands for. Signed ones follow OpenGL 4.2's rule, which keeps zero exact.
template <class T>
constexpr float normalized(T value) {
  if constexpr (!std::integral<T>) {
    return static_cast<float>(value);
  } else if constexpr (sizeof(T) <= 2) {
    return std::max(static_cast<float>(value) / std::numeric_limits<T>::max(), -1.0f);
  } else {
    return static_cast<float>(static_cast<double>(value) / std::numeric_limits<T>::max());
  }
}

}  // namespace telegl::state
