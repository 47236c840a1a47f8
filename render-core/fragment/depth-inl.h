// A fragment's depth, and its place in a depth buffer's pixels. Every stage that tests depths uses these, so
// a primitive has the same depths whatever else is enabled.

// Highway includes this once for each target.
#if defined(TELEGL_DEPTH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_DEPTH_INL_H
#undef TELEGL_DEPTH_INL_H
#else
#define TELEGL_DEPTH_INL_H
#endif

#include "render-core/fragment/blocks-inl.h"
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

// The depths of a buffer that has_packed_depth_or_stencil(), which are integers at the top of its words.
class DepthField {
 public:
  using Place = BlockWords;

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

// A block of one sample of any depth or stencil buffer. It loads and stores the values of the buffer's field,
// and leaves the other bits of a pixel alone.
class BlockField {
 public:
  HWY_INLINE BlockField(const RenderTarget& buffer, const Block& block, int sample)
      : field_(buffer.view.format.fields[0]),
        first_(buffer.view.pixel({block.x, block.y}) + sample * buffer.sample_stride +
               field_.offset / 32 * 4),
        stride_(buffer.view.stride),
        pixel_bytes_(buffer.view.format.bytes()) {}

  HWY_INLINE Words load() const { return hn::ShiftRightSame(load_words(), shift()) & field_.maximum(); }
  HWY_INLINE void store(Words values) const {
    const Words old = load_words();
    const Words changed = (old ^ hn::ShiftLeftSame(values, shift())) & field_.maximum() << shift();
    alignas(64) uint32_t merged[lanes];
    hn::Store(old ^ changed, words, merged);
    for (size_t lane = 0; lane < lanes; ++lane) std::memcpy(word_of(lane), &merged[lane], 4);
  }

 private:
  HWY_INLINE int shift() const { return field_.offset % 32; }
  HWY_INLINE std::byte* word_of(size_t lane) const {
    return first_ + row_of(lane) * stride_ + column_of(lane) * pixel_bytes_;
  }
  Words load_words() const {
    return make_lanes([this](size_t lane) INLINED { return load_unaligned<uint32_t>(word_of(lane)); });
  }

  Field field_;
  std::byte* first_;
  ptrdiff_t stride_;
  size_t pixel_bytes_;
};

// The same as DepthField, for any format. No depth is negative, so even floats are in the order of their bits
// as unsigned integers. Flipping the top bit lets the signed comparisons of vectors find that order.
class AnyDepthField {
 public:
  using Place = BlockField;

  HWY_INLINE explicit AnyDepthField(const RenderTarget& buffer)
      : format_(buffer.view.format), scale_(depth_scale(format_)) {}

  HWY_INLINE Integers of_fraction(Floats depth) const { return in(encode(clamp_to_unit(depth) * scale_)); }
  HWY_INLINE Integers at(const DepthPlane& plane, const Offsets& offsets) const {
    return in(encode(clamp(offsets.along(plane.slope) + plane.base, 0, scale_)));
  }
  static HWY_INLINE Integers in(Words values) { return as_integers(values ^ splat(top_bit)); }
  static HWY_INLINE Words put(Integers depth, Words values, Mask where) {
    return select(where, as_words(depth) ^ splat(top_bit), values);
  }

 private:
  static constexpr uint32_t top_bit = 0x80000000;

  Words encode(Floats scaled) const {
    if (has_narrow_depths(format_)) return as_words(nearest_integers(scaled));
    const Floats depth = scaled * (1 / scale_);
    if (format_.numeric == NumericClass::floating) return as_words(depth);
    alignas(64) float depths[lanes];
    hn::Store(depth, floats, depths);
    return make_lanes(
        [&](size_t lane) { return encode_field(depths[lane], format_.fields[0], format_.numeric); });
  }

  PixelFormat format_;
  float scale_;
};

// GL_LESS or GL_LEQUAL on a DepthField, with no stencil test.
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
