// Three ways to interpolate a primitive's primary colour into packed colours.

// Highway includes this once for each target.
#if defined(TELEGL_SHADERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_SHADERS_INL_H
#undef TELEGL_SHADERS_INL_H
#else
#define TELEGL_SHADERS_INL_H
#endif

#include <cmath>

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

// Linear on the screen, in halves that wrap round: only the pixels inside the triangle need make sense.
class LinearShader {
 public:
  // Whether it stays within a quarter of a byte's step of the other: an eighth for perspective, and an eighth
  // for the rounding of its slopes. Most triangles of a fine mesh qualify.
  static HWY_INLINE bool suits(const Gradient& color, const Primitive& primitive) {
    const Box box = primitive.bounds;
    const auto reach = [](float origin, int low, int high)
                           INLINED { return std::max(origin - low, high - origin); };
    const float x = reach(primitive.origin_x, box.left, box.right),
                y = reach(primitive.origin_y, box.bottom, box.top);
    const float bend = std::abs(primitive.divisor.x) * x + std::abs(primitive.divisor.y) * y;
    const Tuple change = color.per_column.magnitudes() * x + color.per_row.magnitudes() * y;
    const float most = std::max(std::max(change[0], change[1]), std::max(change[2], change[3]));
    return primitive.kind.outline == Outline::small_triangle && x + y < 60 && most * (bend + 0x1p-16f) < 24 &&
           bend < 0.25f;
  }

  // It carries half a step, so that dropping the low bytes rounds, and an error cannot take it below zero.
  HWY_INLINE LinearShader(const Gradient& color, const Primitive& primitive) {
    const int x = primitive.bounds.left, y = primitive.bounds.bottom;
    const Tuple corner =
        color.base + color.per_column * (x - primitive.origin_x) + color.per_row * (y - primitive.origin_y);
    per_column_ = in_halves(color.per_column), per_row_ = in_halves(color.per_row);
    first_ = in_halves(corner + Tuple::of({128, 128, 128, 128}));
    first_ = step(low_half_twice(as_words(lane_x() - x)), low_half_twice(as_words(lane_y() - y)));
  }

  HWY_INLINE PackedColors colors(const Block& block, const Offsets&) const {
    const PackedColors raised = step(splat_halves(block.x), splat_halves(block.y));
    return {subtract_halves_saturated(raised.red_blue, splat_halves(128)),
            subtract_halves_saturated(raised.green_alpha, splat_halves(128))};
  }
  HWY_INLINE Words bytes(const Block& block, const Offsets&) const {
    const PackedColors raised = step(splat_halves(block.x), splat_halves(block.y));
    return high_bytes(raised.red_blue) | (raised.green_alpha & 0xFF00FF00u);
  }

 private:
  HWY_INLINE PackedColors step(Words columns, Words rows) const {
    const auto pair = [&](Words PackedColors::*half) INLINED {
      return add_halves(first_.*half, add_halves(multiply_halves(columns, per_column_.*half),
                                                 multiply_halves(rows, per_row_.*half)));
    };
    return {pair(&PackedColors::red_blue), pair(&PackedColors::green_alpha)};
  }

  PackedColors first_, per_column_, per_row_;
};

HWY_INLINE void with_shader(const FragmentQueue& queue, const Primitive& primitive, const auto& use) {
  if (primitive.kind.flat) return use(FlatShader(queue.varyings[primitive.colors]));
  const Gradient color = Gradient::of(queue, primitive, primitive.colors).scaled(PackedColors::one, 0);
  if (LinearShader::suits(color, primitive))
    use(LinearShader(color, primitive));
  else
    use(PerspectiveShader(color, primitive.divisor));
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
