// Interpolates a primitive's varyings, each in the mode of its slot.
// Highway includes this once for each target.
#if defined(TELEGL_VARYINGS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_VARYINGS_INL_H
#undef TELEGL_VARYINGS_INL_H
#else
#define TELEGL_VARYINGS_INL_H
#endif

#include "render-core/fragment/blocks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// A varying across a primitive: its base, plus a linear function over another. Where the vertices have the
// same value, every fragment has exactly that.
struct Gradient {
  static HWY_INLINE Gradient of(const FragmentQueue& queue, const Primitive& primitive, size_t slot) {
    const VaryingLayout& layout = queue.layout;
    const Vector4* values = queue.varyings + layout.place_of(slot, primitive.kind.back_facing);
    const bool is_flat = layout.flat.contains(slot);
    const auto vertex = [&](size_t n) INLINED {
      return Tuple::of(values[is_flat ? primitive.provoking : primitive.vertices[n]]);
    };
    const Tuple first = vertex(0);
    Tuple to_b = vertex(1) - first, to_c = vertex(2) - first;
    Slope divisor = primitive.barycentrics.divisor;
    if (layout.linear.contains(slot)) [[unlikely]] {
      // A weight is the barycentric on the screen times the first vertex's w over its own.
      const auto w = [&](size_t n)
                         INLINED { return queue.varyings[primitive.vertices[n] + layout.clip_w][0]; };
      to_b = to_b * (w(1) / w(0)), to_c = to_c * (w(2) / w(0));
      divisor = {};
    }
    const auto& [of_b, of_c] = primitive.barycentrics.weight;
    return {first, to_b * of_b.x + to_c * of_c.x, to_b * of_b.y + to_c * of_c.y, divisor};
  }

  HWY_INLINE Gradient scaled(float scale, float bias) const {
    return {base * scale + Tuple::of({bias, bias, bias, bias}), per_column * scale, per_row * scale, divisor};
  }

  HWY_INLINE Floats reciprocal_at(const Offsets& offsets) const { return 1.f / (offsets.along(divisor) + 1); }

  HWY_INLINE Floats change(size_t i, const Offsets& offsets) const {
    return offsets.along({per_column[i], per_row[i]});
  }

  HWY_INLINE Floats at(size_t i, const Offsets& offsets, Floats reciprocal) const {
    return change(i, offsets) * reciprocal + base[i];
  }

  HWY_INLINE Floats4 at(const Offsets& offsets) const {
    const Floats reciprocal = reciprocal_at(offsets);
    return {at(0, offsets, reciprocal), at(1, offsets, reciprocal), at(2, offsets, reciprocal),
            at(3, offsets, reciprocal)};
  }

  Tuple base, per_column, per_row;
  Slope divisor;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
