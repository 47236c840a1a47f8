// A fragment's depth, and its place in a depth buffer's words. Every stage that tests depths uses these, so
// a primitive has the same depths whatever else is enabled.

// Highway includes this once for each target.
#if defined(TELEGL_DEPTH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_DEPTH_INL_H
#undef TELEGL_DEPTH_INL_H
#else
#define TELEGL_DEPTH_INL_H
#endif

#include "render-core/fragment/blocks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// A copy, which stores to the buffers cannot alias.
struct DepthPlane {
  HWY_INLINE DepthPlane(const Primitive& primitive) : base(primitive.depth), slope(primitive.depth_slope) {}

  float base;
  Slope slope;
};

class DepthField {
 public:
  HWY_INLINE explicit DepthField(const RenderTarget& buffer)
      : shift_(buffer.view.format.fields[0].offset),
        maximum_(static_cast<float>(buffer.view.format.fields[0].maximum())) {}

  HWY_INLINE Integers of_fraction(Floats depth) const {
    return nearest_integers(clamp_to_unit(depth) * maximum_);
  }
  HWY_INLINE Integers at(const DepthPlane& plane, const Offsets& offsets) const {
    return nearest_integers(clamp(offsets.along(plane.slope) + plane.base, 0, maximum_));
  }
  HWY_INLINE Integers in(Words pixels) const { return as_integers(hn::ShiftRightSame(pixels, shift_)); }
  HWY_INLINE Words put(Integers depth, Words pixels, Mask where) const {
    return pixels ^ only_where(where, hn::ShiftLeftSame(as_words(depth ^ in(pixels)), shift_));
  }

 private:
  int shift_;
  float maximum_;
};

// GL_LESS or GL_LEQUAL, with no stencil test.
class NearerTest {
 public:
  HWY_INLINE explicit NearerTest(const FragmentTests& tests)
      : field_(tests.depth),
        tolerance_(splat(tests.depth_buffer.comparison == state::Comparison::less_or_equal ? 1 : 0)),
        writes_(tests.depth_buffer.write_mask) {}

  // Returns those of `covered` that pass.
  HWY_INLINE Mask apply(const auto& place, const DepthPlane& plane, const Offsets& offsets,
                        Mask covered) const {
    const Words pixels = place.load();
    const Integers depth = field_.at(plane, offsets);
    const Mask passes = both(covered, depth < field_.in(pixels) + tolerance_);
    if (writes_) place.store(field_.put(depth, pixels, passes));
    return passes;
  }

 private:
  DepthField field_;
  Integers tolerance_;
  bool writes_;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
