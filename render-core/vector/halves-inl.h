// Arithmetic on the two 16-bit halves of each word at once.

// Highway includes this once for each target.
#if defined(TELEGL_HALVES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_HALVES_INL_H
#undef TELEGL_HALVES_INL_H
#else
#define TELEGL_HALVES_INL_H
#endif

#include <algorithm>

#include "render-core/vector/arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

HWY_INLINE auto as_halves(Words value) { return hn::BitCast(hn::Repartition<uint16_t, WordTag>(), value); }

HWY_INLINE Words multiply_halves(Words a, Words b) { return as_words(as_halves(a) * as_halves(b)); }
HWY_INLINE Words multiply_halves_high(Words a, Words b) {
  return as_words(hn::MulHigh(as_halves(a), as_halves(b)));
}
HWY_INLINE Words add_halves(Words a, Words b) { return as_words(as_halves(a) + as_halves(b)); }
HWY_INLINE Words subtract_halves_saturated(Words a, Words b) {
  return as_words(hn::SaturatedSub(as_halves(a), as_halves(b)));
}
HWY_INLINE Words splat_halves(int value) {
  return as_words(hn::Set(hn::Repartition<uint16_t, WordTag>(), static_cast<uint16_t>(value)));
}
HWY_INLINE Words add_halves_saturated(Words a, Words b) {
  return as_words(hn::SaturatedAdd(as_halves(a), as_halves(b)));
}
HWY_INLINE Words high_bytes(Words a) { return as_words(hn::ShiftRight<8>(as_halves(a))); }

// The halves are signed.
HWY_INLINE Integers dot_halves(Words a, Words b) {
  constexpr hn::Repartition<int16_t, WordTag> shorts;
  Integers odd = splat(0);
  const Integers even =
      hn::ReorderWidenMulAccumulate(integers, hn::BitCast(shorts, a), hn::BitCast(shorts, b), splat(0), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
}

HWY_INLINE Words low_bytes(Words a) { return a & 0x00FF00FFu; }
HWY_INLINE Words join_halves(Integers low, Integers high) {
  return as_words((low & 0xFFFF) | hn::ShiftLeft<16>(high));
}
HWY_INLINE Words in_both_halves(Words value) { return value | hn::ShiftLeft<16>(value); }

HWY_INLINE Words low_half_twice(Words value) {
  alignas(16) static constexpr uint32_t order[] = {0x01000100, 0x05040504, 0x09080908, 0x0D0C0D0C};
  return hn::TableLookupBytes(value, hn::LoadDup128(words, order));
}
HWY_INLINE Words high_half_twice(Words value) {
  alignas(16) static constexpr uint32_t order[] = {0x03020302, 0x07060706, 0x0B0A0B0A, 0x0F0E0F0E};
  return hn::TableLookupBytes(value, hn::LoadDup128(words, order));
}

// Each is given less 32768, and is clamped to what a half can hold.
HWY_INLINE Words join_biased_halves(Integers low, Integers high) {
#if HWY_ARCH_X86 && HWY_TARGET != HWY_EMU128
  // On x86, each segment then has four of `low` followed by four of `high`.
  alignas(16) static constexpr uint32_t order[] = {0x09080100, 0x0B0A0302, 0x0D0C0504, 0x0F0E0706};
  const Words packed = as_words(hn::ReorderDemote2To(hn::Repartition<int16_t, WordTag>(), low, high));
  return hn::TableLookupBytes(packed, hn::LoadDup128(words, order)) ^ splat(0x80008000u);
#else
  return as_words(clamp(low, -32768, 32767) + 32768) |
         hn::ShiftLeft<16>(as_words(clamp(high, -32768, 32767) + 32768));
#endif
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
