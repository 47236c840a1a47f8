// Three ways to interpolate a primitive's primary colour into packed colours.

// Highway includes this once for each target.
#if defined(TELEGL_SHADERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_SHADERS_INL_H
#undef TELEGL_SHADERS_INL_H
#else
#define TELEGL_SHADERS_INL_H
#endif

#include "render-core/fragment/packed_colors-inl.h"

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

class FlatShader {
 public:
  HWY_INLINE explicit FlatShader(const Vector4& color)
      : colors_(in_halves(Tuple::of(color) * PackedColors::one)), bytes_(colors_.bytes()) {}

  HWY_INLINE PackedColors colors(const Block&, const Offsets&) const { return colors_; }
  HWY_INLINE Words bytes(const Block&, const Offsets&) const { return bytes_; }

 private:
  PackedColors colors_;
  Words bytes_;
};

// Perspective-correct, in floats. `color` is in the units of PackedColors.
class PerspectiveShader {
 public:
  HWY_INLINE PerspectiveShader(const Gradient& color, Slope divisor)
      : color_(color.scaled(1, -32768)), divisor_(divisor) {}

  HWY_INLINE PackedColors colors(const Block&, const Offsets& offsets) const {
    const Floats reciprocal = 1.f / (offsets.along(divisor_) + 1), most = splat(PackedColors::one - 32768);
    const auto channel = [&](size_t i) INLINED { return at_most(color_.at(i, offsets, reciprocal), most); };
    return PackedColors::of_biased({channel(0), channel(1), channel(2), channel(3)});
  }
  HWY_INLINE Words bytes(const Block& block, const Offsets& offsets) const {
    return colors(block, offsets).bytes();
  }

 private:
  Gradient color_;
  Slope divisor_;
};

class RampShader {
 public:
  HWY_INLINE explicit RampShader(const Ramp& ramp) : ramp_(ramp) {}

  HWY_INLINE PackedColors colors(const Block& block, const Offsets&) const {
    const PackedColors lifted = at(block);
    return {subtract_halves_saturated(lifted.red_blue, splat_halves(Ramp::lift)),
            subtract_halves_saturated(lifted.green_alpha, splat_halves(Ramp::lift))};
  }
  HWY_INLINE Words bytes(const Block& block, const Offsets&) const {
    const PackedColors lifted = at(block);
    return high_bytes(lifted.red_blue) | (lifted.green_alpha & 0xFF00FF00u);
  }

 private:
  HWY_INLINE PackedColors at(const Block& block) const {
    const Words columns = low_half_twice(as_words(lane_x() + block.x)),
                rows = low_half_twice(as_words(lane_y() + block.y));
    const auto pair = [&](const Ramp::Pair& of) INLINED {
      return add_halves(splat(of.at_zero), add_halves(multiply_halves(columns, splat(of.per_column)),
                                                      multiply_halves(rows, splat(of.per_row))));
    };
    return {pair(ramp_.red_blue), pair(ramp_.green_alpha)};
  }

  const Ramp& ramp_;
};

// Calls each(i, block, offsets, shader). A ramp needs no preparing, so a mesh of tiny triangles goes through
// without a branch on where each of them ends.
HWY_INLINE void for_each_shaded_block(FragmentQueue& queue, const auto& each) {
  for (size_t i = 0, count = queue.mark_end(); i < count;) {
    const Primitive& primitive = *queue.blocks[i].primitive;
    const auto use = [&](const auto& shader) INLINED {
      for_each_block_of_primitive(queue, i,
                                  [&](size_t at, const Block& block, const Offsets& offsets)
                                      INLINED { each(at, block, offsets, shader); });
    };
    if (primitive.kind.ramped) {
      each(i, queue.blocks[i], offsets_of(queue.blocks[i]), RampShader(primitive.ramp));
      ++i;
    } else if (primitive.kind.flat) {
      use(FlatShader(queue.varyings[primitive.colors]));
    } else {
      use(PerspectiveShader(Gradient::of(queue, primitive, primitive.colors).scaled(PackedColors::one, 0),
                            primitive.shares.divisor));
    }
  }
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
