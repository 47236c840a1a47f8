// Colours in 16 bits a channel, which take half the instructions of floats and are ample for 8-bit buffers.

// Highway includes this once for each target.
#if defined(TELEGL_PACKED_COLORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_PACKED_COLORS_INL_H
#undef TELEGL_PACKED_COLORS_INL_H
#else
#define TELEGL_PACKED_COLORS_INL_H
#endif

#include "render-core/vector/halves-inl.h"
#include "render-core/vector/planes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// Each half holds a byte's value with 8 bits of fraction.
struct PackedColors {
  static constexpr float one = 255 * 256;

  static HWY_INLINE PackedColors of_bytes(Words pixels) {
    return {hn::ShiftLeft<8>(low_bytes(pixels)), pixels & 0xFF00FF00u};
  }
  // Of channels that have been multiplied by `one`, less 32768, and are within the range of an integer.
  static HWY_INLINE PackedColors of_biased(const Floats4& color) {
    return {join_biased_halves(nearest_integers(color.x), nearest_integers(color.z)),
            join_biased_halves(nearest_integers(color.y), nearest_integers(color.w))};
  }
  static HWY_INLINE PackedColors of_fractions(const Floats4& color) {
    return of_biased(clamp_to_unit(color) * splat(one) - splat4({32768, 32768, 32768, 32768}));
  }

  HWY_INLINE Words bytes() const {
    const Words half = splat(0x00800080u);
    return high_bytes(add_halves_saturated(red_blue, half)) |
           (add_halves_saturated(green_alpha, half) & 0xFF00FF00u);
  }
  HWY_INLINE Floats4 fractions() const {
    return Floats4{to_floats(red_blue & 0xFFFFu), to_floats(green_alpha & 0xFFFFu),
                   to_floats(hn::ShiftRight<16>(red_blue)), to_floats(hn::ShiftRight<16>(green_alpha))} *
           splat(1 / one);
  }

  // A factor has halves that stand for 1 at 65535. A product is short by at most 1/256 of a byte's step.
  static HWY_INLINE Words as_factor(Words halves) { return add_halves_saturated(halves, high_bytes(halves)); }
  HWY_INLINE Words alpha_factor() const { return as_factor(high_half_twice(green_alpha)); }
  HWY_INLINE PackedColors times(Words factor) const {
    return {multiply_halves_high(red_blue, factor), multiply_halves_high(green_alpha, factor)};
  }
  HWY_INLINE PackedColors times(const PackedColors& other) const {
    return {multiply_halves_high(red_blue, as_factor(other.red_blue)),
            multiply_halves_high(green_alpha, as_factor(other.green_alpha))};
  }
  HWY_INLINE PackedColors plus(const PackedColors& other) const {
    return {add_halves_saturated(red_blue, other.red_blue),
            add_halves_saturated(green_alpha, other.green_alpha)};
  }

  Words red_blue, green_alpha;
};

HWY_INLINE PackedColors load(const Plane<2>& plane, size_t index) {
  const float* values = plane.values + 2 * lanes * index;
  return {as_words(hn::Load(floats, values)), as_words(hn::Load(floats, values + lanes))};
}
HWY_INLINE void store(const PackedColors& color, Plane<2>& plane, size_t index) {
  float* values = plane.values + 2 * lanes * index;
  hn::Store(as_floats(color.red_blue), floats, values),
      hn::Store(as_floats(color.green_alpha), floats, values + lanes);
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
