// Blends packed colours, and writes them to a buffer of bytes through the colour mask.

// Highway includes this once for each target.
#if defined(TELEGL_WRITER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_WRITER_INL_H
#undef TELEGL_WRITER_INL_H
#else
#define TELEGL_WRITER_INL_H
#endif

#include "render-core/fragment/blocks-inl.h"
#include "render-core/vector/packed_colors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

class Writer {
 public:
  HWY_INLINE explicit Writer(const ColorOutput& output)
      : written_(splat(static_cast<uint32_t>(output.written_bits))),
        weighs_source_(output.blend.rgb.source == state::BlendFactor::source_alpha),
        weighs_destination_(output.blend.rgb.destination == state::BlendFactor::one_minus_source_alpha) {}

  HWY_INLINE Words blend(const PackedColors& source, Words old) const {
    const Words alpha = source.alpha_factor();
    const PackedColors there = PackedColors::of_bytes(old);
    return (weighs_source_ ? source.times(alpha) : source)
        .plus(weighs_destination_ ? there.times(hn::Not(alpha)) : there)
        .bytes();
  }

  // `pixels` is a function from the block's old pixels to its new ones.
  HWY_INLINE void write(const auto& place, Mask where, const auto& pixels) const {
    const Words old = place.load();
    place.store(old ^ (only_where(where, written_) & (old ^ pixels(old))));
  }

 private:
  Words written_;
  bool weighs_source_;
  bool weighs_destination_;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
