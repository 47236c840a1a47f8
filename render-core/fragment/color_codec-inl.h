// Converts between a colour buffer's pixels and fragments' colours (OpenGL 3.3 §2.1.5, §4.1.9). Where the
// format is a constant, its branches fold away.

// Highway includes this once for each target.
#if defined(TELEGL_COLOR_CODEC_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_COLOR_CODEC_INL_H
#undef TELEGL_COLOR_CODEC_INL_H
#else
#define TELEGL_COLOR_CODEC_INL_H
#endif

#include "render-core/pixels/pixel_words-inl.h"
#include "render-core/state/images/pixel_format.h"
#include "render-core/vector/small_floats-inl.h"
#include "render-core/vector/srgb-inl.h"
#include "render-core/vector/tuples-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

HWY_INLINE Floats clamp_to_signed_unit(Floats value) {
  return only_where(value == value, clamp(value, -1, 1));
}

// For a buffer that is not of integers. `word` has the field somewhere in it.
HWY_INLINE Floats decode_component(Words word, Field field, NumericClass numeric) {
  if (numeric == NumericClass::signed_normalized) {
    const Integers at_top = hn::ShiftLeftSame(as_integers(word), 32 - field.bits - field.offset % 32);
    const Floats steps = to_floats(hn::ShiftRightSame(at_top, 32 - field.bits));
    return at_least(steps / splat(static_cast<float>(field.maximum() >> 1)), splat(-1.f));
  }
  const Words bits = hn::ShiftRightSame(word, field.offset % 32) & field.maximum();
  if (numeric != NumericClass::floating) return to_floats(bits) * (1.f / static_cast<float>(field.maximum()));
  return field.bits == 32 ? as_floats(word) : widen_small_floats(bits, field.bits);
}

// The field's bits, not yet in their place. For a buffer of integers, `value` has an integer's bits.
HWY_INLINE Words encode_component(Floats value, Field field, NumericClass numeric) {
  const uint32_t most = field.maximum();
  const auto most_signed = static_cast<int>(most >> 1);
  switch (numeric) {
    case NumericClass::unsigned_normalized:
      return as_words(nearest_integers(clamp_to_unit(value) * static_cast<float>(most)));
    case NumericClass::signed_normalized:
      return as_words(nearest_integers(clamp_to_signed_unit(value) * static_cast<float>(most_signed))) & most;
    case NumericClass::unsigned_integer: return hn::Min(as_words(value), splat(most));
    case NumericClass::signed_integer:
      return as_words(clamp(as_integers(value), ~most_signed, most_signed)) & most;
    default: return field.bits == 32 ? as_words(value) : narrow_to_small_floats(value, field.bits);
  }
}

template <size_t Bytes>
HWY_INLINE Floats4 decode_colors(const Pixels<Bytes>& pixels, const PixelFormat& format) {
  const auto component = [&](Channel channel) INLINED {
    const Field field = format.fields[channel];
    if (field.bits == 0) return splat(channel == alpha ? 1.f : 0.f);
    const Floats value =
        decode_component(pixels.word[field.offset / 32 % pixels.word_count], field, format.numeric);
    return format.color_space == ColorSpace::srgb && channel != alpha ? srgb_to_linear(value) : value;
  };
  const Floats first = component(red);
  return {first, component(green), component(blue),
          format.base == BaseFormat::intensity ? first : component(alpha)};
}

template <size_t Bytes>
HWY_INLINE Pixels<Bytes> encode_colors(const Floats4& color, const PixelFormat& format) {
  Pixels<Bytes> pixels;
  for (Words& word : pixels.word) word = hn::Zero(words);
  const auto put = [&](Floats value, Channel channel) INLINED {
    const Field field = format.fields[channel];
    if (field.bits == 0) return;
    if (format.color_space == ColorSpace::srgb && channel != alpha) value = linear_to_srgb(value);
    pixels.word[field.offset / 32 % pixels.word_count] |=
        hn::ShiftLeftSame(encode_component(value, field, format.numeric), field.offset % 32);
  };
  put(color.x, red), put(color.y, green), put(color.z, blue), put(color.w, alpha);
  return pixels;
}

// Which NaN comes of an operation depends on the order of its operands, which the compiler chooses.
HWY_INLINE Floats4 with_one_nan(const Floats4& color) {
  const auto one = [](Floats value)
                       INLINED { return select(value == value, value, as_floats(splat(0x7FC00000))); };
  return {one(color.x), one(color.y), one(color.z), one(color.w)};
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
