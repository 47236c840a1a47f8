// GL's conversions between integers and floating point (OpenGL 1.5 §2.3.1, table 2.9 and §6.1.2).
#pragma once

#include <algorithm>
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
  return static_cast<T>(std::clamp<double>(std::round(value), Limits::min(), Limits::max()));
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
