// The vector types that kernels share, and arithmetic that gives the same bits on every target.

// Highway includes this once for each target.
#if defined(TELEGL_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_LANES_INL_H
#undef TELEGL_LANES_INL_H
#else
#define TELEGL_LANES_INL_H
#endif

#include <hwy/highway.h>

// For a lambda, what HWY_INLINE is for a function.
#define INLINED __attribute__((always_inline))

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using WordTag = hn::ScalableTag<uint32_t>;
inline constexpr WordTag words;
inline constexpr hn::RebindToSigned<WordTag> integers;
inline constexpr hn::RebindToFloat<WordTag> floats;
inline constexpr hn::Repartition<uint8_t, WordTag> vector_bytes;

using Words = hn::Vec<WordTag>;
using Floats = hn::Vec<hn::RebindToFloat<WordTag>>;

inline constexpr size_t lanes = hn::MaxLanes(words);
static_assert(lanes >= 4, "A vector holds a whole quad of fragments");

// Of words below 2^31.
HWY_INLINE Floats to_floats(Words value) { return hn::ConvertTo(floats, hn::BitCast(integers, value)); }

// To [0, 1]. NaN and -0 become 0.
HWY_INLINE Floats clamp_to_unit(Floats value) {
  const Floats one = hn::Set(floats, 1);
#if HWY_ARCH_X86 && HWY_TARGET != HWY_EMU128
  // x86's maximum is its second operand unless the first is greater.
  return hn::Min(hn::Max(value, hn::Zero(floats)), one);
#else
  return hn::IfThenElseZero(value > hn::Zero(floats), hn::IfThenElse(value < one, value, one));
#endif
}

// The nearest integer to a value in [0, 2^23), ties to even. Adding 2^23 leaves it in the significand.
HWY_INLINE Words round_to_words(Floats value) {
  const Floats shifter = hn::Set(floats, 0x1p23F);
  return hn::BitCast(words, hn::Xor(value + shifter, shifter));
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
