// The floats of 16, 11 and 10 bits (OpenGL 3.3 §2.1.2 to §2.1.4), one to a lane. Each has 5 bits of exponent,
// and only the first has a sign.

// Highway includes this once for each target.
#if defined(TELEGL_SMALL_FLOATS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_SMALL_FLOATS_INL_H
#undef TELEGL_SMALL_FLOATS_INL_H
#else
#define TELEGL_SMALL_FLOATS_INL_H
#endif

#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
#define TELEGL_CONVERTS_HALVES 1
#else
#define TELEGL_CONVERTS_HALVES 0
#endif

inline constexpr hn::Rebind<uint16_t, WordTag> half_bits;
inline constexpr hn::Rebind<hwy::float16_t, WordTag> half_floats;
using HalfBits = hn::Vec<hn::Rebind<uint16_t, WordTag> >;

// The magnitude of a float with so many bits of significand. Ties go to even, and what is too large, or NaN,
// comes out at infinity or above.
HWY_INLINE Integers rounded_magnitude(Floats value, int significand_bits) {
  const int dropped = 23 - significand_bits;
  const Integers bits = hn::Min(as_integers(value) & 0x7FFFFFFF, splat(0x7F800000));
  // Adding a number whose last place is the smallest subnormal leaves the rounding to the processor.
  const Integers shifter = splat((113 + dropped) << 23);
  const Integers subnormal = as_integers(as_floats(bits) + as_floats(shifter)) - shifter;
  const Integers odd = hn::ShiftRightSame(bits, dropped) & 1;
  const Integers normal = hn::ShiftRightSame(bits + odd + ((1 << (dropped - 1)) - 1 - (112 << 23)), dropped);
  return select(bits < splat(113 << 23), subnormal, normal);
}

HWY_INLINE Mask is_nan(Floats value) { return (as_integers(value) & 0x7FFFFFFF) > splat(0x7F800000); }

// Exact. A NaN keeps its sign and payload, and becomes quiet.
HWY_INLINE Floats widen_halves(HalfBits halves) {
#if TELEGL_CONVERTS_HALVES
  return hn::PromoteTo(floats, hn::BitCast(half_floats, halves));
#else
  const Integers bits = hn::PromoteTo(integers, halves), magnitude = hn::ShiftLeft<13>(bits & 0x7FFF);
  const Integers subnormal = as_integers(as_floats(magnitude + (113 << 23)) - 0x1p-14f);
  const Integers special =
      magnitude | splat(0x7F800000) | only_where(magnitude > splat(31 << 23), splat(1 << 22));
  const Integers finite = select(magnitude < splat(1 << 23), subnormal, magnitude + (112 << 23));
  return as_floats(select(magnitude < splat(31 << 23), finite, special) | hn::ShiftLeft<16>(bits & 0x8000));
#endif
}

// Ties go to even, and what is too large becomes infinite. Every NaN becomes the same one.
HWY_INLINE HalfBits narrow_to_halves(Floats value) {
  value = select(is_nan(value), as_floats(splat(0x7FC00000)), value);
#if TELEGL_CONVERTS_HALVES
  return hn::BitCast(half_bits, hn::DemoteTo(half_floats, value));
#else
  const Integers magnitude =
      select(is_nan(value), splat(0x7E00), hn::Min(rounded_magnitude(value, 10), splat(0x7C00)));
  return hn::DemoteTo(half_bits, magnitude | (hn::ShiftRight<16>(as_integers(value)) & 0x8000));
#endif
}

// `field` has a float of `width` bits, and zeros above it.
HWY_INLINE Floats widen_small_floats(Words field, int width) {
  const Words halves = width == 16 ? field : hn::ShiftLeftSame(field, 15 - width);
  return widen_halves(hn::DemoteTo(half_bits, as_integers(halves)));
}

// The reverse. An unsigned float takes negatives as 0, and stops at its largest number unless it is given
// infinity.
HWY_INLINE Words narrow_to_small_floats(Floats value, int width) {
  if (width == 16) return hn::PromoteTo(words, narrow_to_halves(value));
  const int significand_bits = width - 5, infinity = 31 << significand_bits;
  const Integers bits = as_integers(value);
  const Integers largest = select(bits == splat(0x7F800000), splat(infinity), splat(infinity - 1));
  const Integers positive =
      hn::IfThenZeroElse(bits < splat(0), hn::Min(rounded_magnitude(value, significand_bits), largest));
  return as_words(select(is_nan(value), splat(infinity | 1 << (significand_bits - 1)), positive));
}

#undef TELEGL_CONVERTS_HALVES

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
