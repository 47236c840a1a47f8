// A fragment's depth, and its place in a depth buffer's pixels. Every stage that tests depths uses these, so
// a primitive has the same depths whatever else is enabled.

// Highway includes this once for each target.
#if defined(TELEGL_DEPTH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_DEPTH_INL_H
#undef TELEGL_DEPTH_INL_H
#else
#define TELEGL_DEPTH_INL_H
#endif

#include "render-core/fragment/block_pixels-inl.h"
#include "render-core/pixels/field_values.h"
#include "render-core/primitives/depth_formats.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// A copy of a primitive's depth plane. It can stay in registers, since no store to a buffer can alias it.
struct DepthPlane {
  HWY_INLINE DepthPlane(const Primitive& primitive) : base(primitive.depth), slope(primitive.depth_slope) {}

  float base;
  Slope slope;
};

// Fragments' depths within their limits, where `scale` stands for 1.
struct DepthRange {
  HWY_INLINE DepthRange(const FragmentTests& tests, float scale)
      : scale(scale), low(tests.depth_limits[0] * scale), high(tests.depth_limits[1] * scale) {}

  HWY_INLINE Floats of_fraction(Floats depth) const { return clamp(depth * scale, low, high); }
  HWY_INLINE Floats at(const DepthPlane& plane, const Offsets& offsets) const {
    return clamp(offsets.along(plane.slope) + plane.base, low, high);
  }

  float scale, low, high;
};

// The depths of a buffer that has_packed_depth_or_stencil(), which are integers at the top of its words.
class DepthField {
 public:
  using Place = BlockWords;

  HWY_INLINE explicit DepthField(const FragmentTests& tests)
      : shift_(tests.depth.view.format.fields[0].offset),
        range_(tests, static_cast<float>(tests.depth.view.format.fields[0].maximum())) {}

  HWY_INLINE Integers of_fraction(Floats depth) const { return nearest_integers(range_.of_fraction(depth)); }
  HWY_INLINE Integers at(const DepthPlane& plane, const Offsets& offsets) const {
    return nearest_integers(range_.at(plane, offsets));
  }
  HWY_INLINE Integers in(Words pixels) const { return as_integers(hn::ShiftRightSame(pixels, shift_)); }
  HWY_INLINE Words put(Integers depth, Words pixels, Mask where) const {
    return pixels ^ only_where(where, hn::ShiftLeftSame(as_words(depth ^ in(pixels)), shift_));
  }

 private:
  int shift_;
  DepthRange range_;
};

// A block of one sample of any depth or stencil buffer. It loads and stores the values of the buffer's field,
// and leaves the other bits of a pixel alone.
class BlockField {
 public:
  HWY_INLINE BlockField(const RenderTarget& buffer, const Block& block, int sample)
      : field_(buffer.view.format.fields[0]),
        is_wide_(buffer.view.format.bits > 32),
        narrow_(buffer, block, sample),
        wide_(buffer, block, sample) {}

  HWY_INLINE Words load() const {
    const auto value_in = [&](Words word)
                              INLINED { return hn::ShiftRightSame(word, shift()) & field_.maximum(); };
    if (!is_wide_) return value_in(narrow_.load().word[0]);
    const Pixels<8> pixels = wide_.load();
    return value_in(field_.offset < 32 ? pixels.word[0] : pixels.word[1]);
  }
  HWY_INLINE void store(Words values) const {
    const auto merged = [&](Words old) INLINED {
      return old ^ ((old ^ hn::ShiftLeftSame(values, shift())) & field_.maximum() << shift());
    };
    if (!is_wide_) return narrow_.store({merged(narrow_.load().word[0])});
    const Pixels<8> pixels = wide_.load();
    const Words low = pixels.word[0], high = pixels.word[1];
    wide_.store(field_.offset < 32 ? Pixels<8>{merged(low), high} : Pixels<8>{low, merged(high)});
  }

 private:
  HWY_INLINE int shift() const { return field_.offset % 32; }

  Field field_;
  bool is_wide_;
  BlockPixels<4> narrow_;
  BlockPixels<8> wide_;
};

// The same as DepthField, for any format. No depth is negative, so even floats are in the order of their bits
// as unsigned integers. Flipping the top bit lets the signed comparisons of vectors find that order.
class AnyDepthField {
 public:
  using Place = BlockField;

  HWY_INLINE explicit AnyDepthField(const FragmentTests& tests)
      : format_(tests.depth.view.format), range_(tests, depth_scale(format_)) {}

  HWY_INLINE Integers of_fraction(Floats depth) const { return in(encode(range_.of_fraction(depth))); }
  HWY_INLINE Integers at(const DepthPlane& plane, const Offsets& offsets) const {
    return in(encode(range_.at(plane, offsets)));
  }
  static HWY_INLINE Integers in(Words values) { return as_integers(values ^ splat(top_bit)); }
  static HWY_INLINE Words put(Integers depth, Words values, Mask where) {
    return select(where, as_words(depth) ^ splat(top_bit), values);
  }

 private:
  static constexpr uint32_t top_bit = 0x80000000;

  HWY_INLINE Words encode(Floats scaled) const {
    if (has_narrow_depths(format_)) return as_words(nearest_integers(scaled));
    const Floats depth = scaled * (1 / range_.scale);
    return format_.numeric == NumericClass::floating ? as_words(depth) : encode_wide(depth);
  }
  HWY_NOINLINE Words encode_wide(Floats depth) const {
    alignas(64) float depths[lanes];
    hn::Store(depth, floats, depths);
    return make_lanes(
        [&](size_t lane) { return encode_field(depths[lane], format_.fields[0], format_.numeric); });
  }

  PixelFormat format_;
  DepthRange range_;
};

// GL_LESS or GL_LEQUAL on a DepthField, with no stencil test.
class NearerTest {
 public:
  HWY_INLINE explicit NearerTest(const FragmentTests& tests)
      : field_(tests),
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
