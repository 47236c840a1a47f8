// Three components that share an exponent: the texels of GL_RGB9_E5 (OpenGL 3.3 §3.8.3, §3.8.16).

// Highway includes this once for each target.
#if defined(TELEGL_SHARED_EXPONENT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_SHARED_EXPONENT_INL_H
#undef TELEGL_SHARED_EXPONENT_INL_H
#else
#define TELEGL_SHARED_EXPONENT_INL_H
#endif

#include "render-core/state/images/pixel_format.h"
#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// What the significands of such an exponent are multiplied by.
HWY_INLINE Floats shared_scale(Words exponent) {
  return as_floats(hn::ShiftLeft<23>(as_integers(exponent) + (127 - exponent_bias)));
}

// To the range of the format. NaN becomes 0.
HWY_INLINE Floats clamp_for_shared_exponent(Floats value) { return clamp(value, 0, 511 * 128); }

// The least that holds the largest of three clamped components, once that has been rounded to 9 bits.
HWY_INLINE Words shared_exponent_for(Floats largest) {
  const Integers rounded = as_integers(largest) + (1 << 14);
  return as_words(hn::Max(hn::ShiftRight<23>(rounded) - (127 + 8 - exponent_bias), splat(0)));
}

// Ties go up.
HWY_INLINE Words shared_significand(Floats value, Words exponent) {
  const Floats twice_reciprocal =
      as_floats(hn::ShiftLeft<23>(splat(128 + exponent_bias) - as_integers(exponent)));
  return as_words(hn::ShiftRight<1>(hn::ConvertTo(integers, value * twice_reciprocal) + 1));
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
