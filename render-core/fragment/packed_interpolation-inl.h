// Three ways to interpolate a primitive's primary colour into packed colours.

// Highway includes this once for each target.
#if defined(TELEGL_PACKED_INTERPOLATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_PACKED_INTERPOLATION_INL_H
#undef TELEGL_PACKED_INTERPOLATION_INL_H
#else
#define TELEGL_PACKED_INTERPOLATION_INL_H
#endif

#include "render-core/fragment/varyings-inl.h"
#include "render-core/vector/packed_colors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// The low 16 bits of the nearest integers, which adding 1.5 * 2^23 leaves in the low bits of a float.
HWY_INLINE PackedColors in_halves(Tuple channels) {
  using Halves = uint16_t __attribute__((vector_size(16)));
  const auto rounded = std::bit_cast<Halves>(channels.value + 0x1.8p23f);
  const auto pairs = std::bit_cast<std::array<uint32_t, 4>>(
      __builtin_shufflevector(rounded, rounded, 0, 4, 2, 6, 0, 4, 2, 6));
  return {splat(pairs[0]), splat(pairs[1])};
}

class FlatInterpolator {
 public:
  HWY_INLINE explicit FlatInterpolator(const Vector4& color)
      : colors_(in_halves(Tuple::of(color) * PackedColors::one)), bytes_(colors_.bytes()) {}

  HWY_INLINE PackedColors colors(const Block&, const Offsets&) const { return colors_; }
  HWY_INLINE Words bytes(const Block&, const Offsets&) const { return bytes_; }

 private:
  PackedColors colors_;
  Words bytes_;
};

// Perspective-correct, in floats. `color` is in the units of PackedColors.
class PerspectiveInterpolator {
 public:
  HWY_INLINE explicit PerspectiveInterpolator(const Gradient& color) : color_(color.scaled(1, -32768)) {}

  HWY_INLINE PackedColors colors(const Block&, const Offsets& offsets) const {
    const Floats reciprocal = color_.reciprocal_at(offsets), most = splat(PackedColors::one - 32768);
    const auto channel = [&](size_t i) INLINED { return at_most(color_.at(i, offsets, reciprocal), most); };
    return PackedColors::of_biased({channel(0), channel(1), channel(2), channel(3)});
  }
  HWY_INLINE Words bytes(const Block& block, const Offsets& offsets) const {
    return colors(block, offsets).bytes();
  }

 private:
  Gradient color_;
};

static_assert(PackedColors::one == Ramp::one);

// A ramp's colours at a vector of pixels.
class RampColors {
 public:
  HWY_INLINE RampColors(const Ramp& ramp, Integers columns, Integers rows)
      : per_row_{splat(ramp.red_blue.per_row), splat(ramp.green_alpha.per_row)} {
    const Words x = low_half_twice(as_words(columns)), y = low_half_twice(as_words(rows));
    const auto pair = [&](const Ramp::Pair& of) INLINED {
      return add_halves(splat(of.at_zero), add_halves(multiply_halves(x, splat(of.per_column)),
                                                      multiply_halves(y, splat(of.per_row))));
    };
    lifted_ = {pair(ramp.red_blue), pair(ramp.green_alpha)};
  }

  // Moves up a row.
  HWY_INLINE void climb() {
    lifted_ = {add_halves(lifted_.red_blue, per_row_.red_blue),
               add_halves(lifted_.green_alpha, per_row_.green_alpha)};
  }
  HWY_INLINE PackedColors packed() const {
    return {subtract_halves_saturated(lifted_.red_blue, splat_halves(Ramp::lift)),
            subtract_halves_saturated(lifted_.green_alpha, splat_halves(Ramp::lift))};
  }
  HWY_INLINE Words bytes() const {
    return high_bytes(lifted_.red_blue) | (lifted_.green_alpha & 0xFF00FF00u);
  }

 private:
  PackedColors lifted_, per_row_;
};

struct RampInterpolator {
  HWY_INLINE PackedColors colors(const Block& block, const Offsets&) const { return at(block).packed(); }
  HWY_INLINE Words bytes(const Block& block, const Offsets&) const { return at(block).bytes(); }
  HWY_INLINE RampColors at(const Block& block) const {
    return {ramp, lane_x() + block.x, lane_y() + block.y};
  }

  Ramp ramp;
};

HWY_INLINE void with_interpolator(const FragmentQueue& queue, const Primitive& primitive, const auto& use) {
  if (primitive.kind.ramped) return use(RampInterpolator{primitive.ramp});
  constexpr size_t slot = VaryingSlots::primary_color;
  if (queue.layout.flat.contains(slot))
    return use(FlatInterpolator(
        queue.varyings[primitive.provoking + queue.layout.place_of(slot, primitive.kind.back_facing)]));
  use(PerspectiveInterpolator(Gradient::of(queue, primitive, slot).scaled(PackedColors::one, 0)));
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
