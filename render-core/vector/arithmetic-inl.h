// Arithmetic on vectors that reads like arithmetic on numbers, and gives the same bits on every target.

// Highway includes this once for each target.
#if defined(TELEGL_ARITHMETIC_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_ARITHMETIC_INL_H
#undef TELEGL_ARITHMETIC_INL_H
#else
#define TELEGL_ARITHMETIC_INL_H
#endif

#include "render-core/vector/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

using Integers = hn::Vec<hn::RebindToSigned<WordTag>>;
using Mask = hn::Mask<hn::RebindToSigned<WordTag>>;

HWY_INLINE Floats splat(float value) { return hn::Set(floats, value); }
HWY_INLINE Integers splat(int value) { return hn::Set(integers, value); }
HWY_INLINE Words splat(uint32_t value) { return hn::Set(words, value); }

HWY_INLINE Floats operator+(Floats a, float b) { return a + splat(b); }
HWY_INLINE Floats operator-(Floats a, float b) { return a - splat(b); }
HWY_INLINE Floats operator-(float a, Floats b) { return splat(a) - b; }
HWY_INLINE Floats operator*(Floats a, float b) { return a * splat(b); }
HWY_INLINE Floats operator/(float a, Floats b) { return splat(a) / b; }
HWY_INLINE Integers operator+(Integers a, int b) { return a + splat(b); }
HWY_INLINE Integers operator-(Integers a, int b) { return a - splat(b); }
HWY_INLINE Integers operator*(Integers a, int b) { return a * splat(b); }
HWY_INLINE Integers operator&(Integers a, int b) { return a & splat(b); }
HWY_INLINE Words operator&(Words a, uint32_t b) { return a & splat(b); }

// The same bits under another type.
HWY_INLINE Floats as_floats(auto value) { return hn::BitCast(floats, value); }
HWY_INLINE Integers as_integers(auto value) { return hn::BitCast(integers, value); }
HWY_INLINE Words as_words(auto value) { return hn::BitCast(words, value); }

// Highway has a type of mask for each type of lane. These take any.
HWY_INLINE Mask as_mask(auto mask) { return hn::RebindMask(integers, mask); }
HWY_INLINE Mask both(auto a, auto b) { return hn::And(as_mask(a), as_mask(b)); }
HWY_INLINE Mask either(auto a, auto b) { return hn::Or(as_mask(a), as_mask(b)); }
HWY_INLINE Mask no_lanes() { return hn::MaskFromVec(hn::Zero(integers)); }
HWY_INLINE bool any(auto mask) { return !hn::AllFalse(integers, as_mask(mask)); }
HWY_INLINE bool all(auto mask) { return hn::AllTrue(integers, as_mask(mask)); }
template <class V>
HWY_INLINE V select(auto mask, V yes, V no) {
  return hn::IfThenElse(hn::RebindMask(hn::DFromV<V>(), mask), yes, no);
}
template <class V>
HWY_INLINE V only_where(auto mask, V value) {
  return hn::IfThenElseZero(hn::RebindMask(hn::DFromV<V>(), mask), value);
}

// Masks as bits, with the first lane lowest.
inline constexpr uint32_t every_lane = (1u << lanes) - 1;
HWY_INLINE uint32_t bits_of(auto mask) {
  uint8_t bytes[8]{};
  hn::StoreMaskBits(integers, as_mask(mask), bytes);
  return bytes[0] | (lanes > 8 ? bytes[1] << 8 : 0);
}
HWY_INLINE uint32_t sign_bits(Integers values) {
#if HWY_TARGET == HWY_AVX2
  return _mm256_movemask_ps(as_floats(values).raw);  // Highway has no name for it.
#else
  return bits_of(values < splat(0));
#endif
}
HWY_INLINE Mask mask_of(uint32_t bits) {
  alignas(64) static constexpr int32_t lane_bits[] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                      256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  return hn::TestBit(splat(static_cast<int>(bits)), hn::Load(integers, lane_bits));
}

// Both give `limit` where `value` is NaN.
#if HWY_ARCH_X86 && HWY_TARGET != HWY_EMU128
HWY_INLINE Floats at_least(Floats value, Floats limit) { return hn::Max(value, limit); }
HWY_INLINE Floats at_most(Floats value, Floats limit) { return hn::Min(value, limit); }
#else
HWY_INLINE Floats at_least(Floats value, Floats limit) { return select(value > limit, value, limit); }
HWY_INLINE Floats at_most(Floats value, Floats limit) { return select(value < limit, value, limit); }
#endif
HWY_INLINE Floats clamp(Floats value, float low, float high) {
  return at_most(at_least(value, splat(low)), splat(high));
}
HWY_INLINE Integers clamp(Integers value, int low, int high) {
  return hn::Min(hn::Max(value, splat(low)), splat(high));
}

HWY_INLINE Floats to_floats(Integers value) { return hn::ConvertTo(floats, value); }

// Ties go to even. The value fits, so x86 can do without Highway's three instructions for overflow.
HWY_INLINE Integers nearest_integers(Floats value) {
#if HWY_TARGET == HWY_AVX3
  return Integers{_mm512_cvtps_epi32(value.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Integers{_mm256_cvtps_epi32(value.raw)};
#else
  return hn::NearestInt(value);
#endif
}

HWY_INLINE Floats mix(Floats from, Floats to, Floats weight) { return from + (to - from) * weight; }

// Within 3e-6 of its value, and exact for integers.
HWY_INLINE Floats exp2(Floats exponent) {
  exponent = clamp(exponent, -100, 100);  // Far enough from the subnormals, which are slow.
  const Integers whole = nearest_integers(exponent);
  const Floats f = exponent - to_floats(whole);
  const Floats series =
      ((((f * 1.3333558e-3f + 9.6181291e-3f) * f + 5.5504109e-2f) * f + 0.24022651f) * f + 0.69314718f) * f +
      1;
  return series * as_floats(hn::ShiftLeft<23>(whole + 127));
}

// Of a positive number, to a float's precision: the series of artanh, for a significand around 1.
HWY_INLINE Floats log2(Floats value) {
  constexpr int root_of_half = 0x3F3504F3;
  const Integers exponent = hn::ShiftRight<23>(as_integers(value) - root_of_half);
  const Floats significand = as_floats(as_integers(value) - hn::ShiftLeft<23>(exponent));
  const Floats z = (significand - 1) / (significand + 1), z2 = z * z;
  return to_floats(exponent) + z * (((z2 * 0.41219858f + 0.57707802f) * z2 + 0.96179669f) * z2 + 2.8853901f);
}

// A base that is not positive counts as 0, and 0 to the power of 0 is 1 (OpenGL 1.5 §2.14.1).
HWY_INLINE Floats power(Floats base, Floats exponent) {
  return select(base > splat(0.f), exp2(exponent * log2(base)),
                only_where(exponent == splat(0.f), splat(1.f)));
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
