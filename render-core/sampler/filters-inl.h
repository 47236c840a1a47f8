// Samples one level of a texture: wrap modes, borders, and the nearest and linear filters (OpenGL 1.5 §3.8.7,
// §3.8.8).

// Highway includes this once for each target.
#if defined(TELEGL_FILTERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_FILTERS_INL_H
#undef TELEGL_FILTERS_INL_H
#else
#define TELEGL_FILTERS_INL_H
#endif

#include "render-core/pixels/field_values.h"
#include "render-core/pixels/pixel_fields-inl.h"
#include "render-core/sampler/sampler.h"
#include "render-core/vector/comparison-inl.h"
#include "render-core/vector/packed_colors-inl.h"
#include "render-core/vector/shared_exponent-inl.h"
#include "render-core/vector/small_floats-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// A texel's place along one axis.
struct Tap {
  Integers index;  // Always within the image.
  Mask outside;    // Where the border colour stands in for it.
};

// Two neighbours, and the share of the second in 256ths.
struct Taps {
  Tap low, high;
  Integers weight;
};

// Brings a coordinate that repeats into [0, 1]. Doing so again changes nothing.
HWY_INLINE Floats fold(state::Wrap wrap, Floats s) {
  if (wrap == state::Wrap::repeat) return at_most(s - hn::Floor(s), splat(1 - 0x1p-24f));
  if (wrap != state::Wrap::mirrored_repeat) return s;
  const Floats twice = s - hn::Floor(s * 0.5f) * 2;
  return at_most(twice, 2.f - twice);
}

class Axis {
 public:
  HWY_INLINE Axis(const Sampler& sampler, const SamplerLevel& level, size_t axis)
      : wrap_(sampler.wrap[axis]),
        size_(level.size[axis]),
        border_(sampler.border),
        scale_(level.scale[axis]) {}

  HWY_INLINE Tap nearest(Floats coordinate) const {
    if (wrap_ == state::Wrap::clamp_to_border)
      return with_border(nearest_integers(hn::Floor(clamp(coordinate * scale_, -1, size_))));
    return {nearest_integers(hn::Floor(clamp(wrapped(coordinate) * scale_, 0, size_ - 1))), no_lanes()};
  }

  HWY_INLINE Taps linear(Floats coordinate) const {
    // How far beyond the image's edge a coordinate may go, in 256ths of a texel.
    const float reach = wrap_ == state::Wrap::clamp_to_border                         ? 128
                        : wrap_ == state::Wrap::repeat || wrap_ == state::Wrap::clamp ? 0
                                                                                      : -128;
    const Integers place =
        nearest_integers(clamp(wrapped(coordinate) * (256 * scale_), -reach, 256.f * size_ + reach)) - 128;
    const Integers low = hn::ShiftRight<8>(place), high = low + 1, weight = place & 255;
    if (wrap_ == state::Wrap::repeat) {
      return {{low + (hn::ShiftRight<31>(low) & size_), no_lanes()},
              {only_where(high < splat(size_), high), no_lanes()},
              weight};
    }
    if (reach < 0) return {{low, no_lanes()}, {hn::Min(high, splat(size_ - 1)), no_lanes()}, weight};
    return {with_border(low), with_border(high), weight};
  }

 private:
  HWY_INLINE Floats wrapped(Floats s) const { return fold(wrap_, s); }

  HWY_INLINE Tap with_border(Integers index) const {
    const Integers inside = clamp(index, -border_, size_ - 1 + border_);
    return {inside, hn::Not(inside == index)};
  }

  state::Wrap wrap_;
  int size_;
  int border_;
  float scale_;
};

// Texels named by their distance from a level's first.
struct TexelPlaces {
  TexelPlaces() = default;
  HWY_INLINE explicit TexelPlaces(Integers index) {
    hn::Store(index, integers, indices);
    asm("" : "+m"(indices));  // Loading each is cheaper than the lane extractions that a compiler prefers.
  }

  // For a later use, by which time the first lane's texels may have come from memory.
  HWY_INLINE void prepare(Integers index, const SamplerLevel& level, ptrdiff_t bytes) {
    hn::Store(index, integers, indices);
    const ptrdiff_t first = hn::GetLane(index) * bytes;
    __builtin_prefetch(level.texels + first), __builtin_prefetch(level.second_row + first);
  }

  // What lies beyond a smaller texel comes along.
  HWY_INLINE Words words_at(const std::byte* texels, ptrdiff_t bytes) const {
    return make_lanes([&](size_t lane)
                          INLINED { return load_unaligned<uint32_t>(texels + indices[lane] * bytes); });
  }

  alignas(sizeof(Integers)) int32_t indices[lanes];
};

// Finds the texels of any filter, wrap mode and number of dimensions, and leaves the rest to `filters`.
HWY_INLINE auto sample_anywhere(const auto& filters, const Sampler& sampler, const SamplerLevel& level,
                                bool linear, const Floats3& at) {
  const bool has_rows = sampler.kind != state::TextureKind::one_dimensional;
  const bool has_layers = sampler.kind == state::TextureKind::three_dimensional;
  const Tap first{splat(0), no_lanes()};
  // A row of a layer, as one tap whose index is in texels.
  const auto row_at = [&](const Tap& row, const Tap& layer) INLINED {
    const Tap scaled{row.index * level.row_stride, row.outside};
    if (!has_layers) return scaled;
    return Tap{scaled.index + layer.index * level.layer_stride, either(row.outside, layer.outside)};
  };

  if (!linear) {
    const Tap row = has_rows ? Axis(sampler, level, 1).nearest(at.y) : first;
    const Tap layer = has_layers ? Axis(sampler, level, 2).nearest(at.z) : first;
    return filters.nearest(level, Axis(sampler, level, 0).nearest(at.x), row_at(row, layer));
  }
  const Taps x = Axis(sampler, level, 0).linear(at.x);
  const Taps y = has_rows ? Axis(sampler, level, 1).linear(at.y) : Taps{first, first, splat(0)};
  const Taps z = has_layers ? Axis(sampler, level, 2).linear(at.z) : Taps{first, first, splat(0)};
  auto texels = filters.zero();
  for (bool second = false;; second = true) {
    const Tap& layer = second ? z.high : z.low;
    const auto plane = filters.linear(level, x, row_at(y.low, layer), row_at(y.high, layer), y.weight);
    if (!has_layers) return plane;
    if (second) return filters.between(texels, plane, z.weight);
    texels = plane;
  }
}

// The filters for texels whose fields are bytes. They give the four bytes of a word as if they were RGBA.
class ByteFilters {
 public:
  using Texels = PackedColors;
  static HWY_INLINE Texels zero() { return {hn::Zero(words), hn::Zero(words)}; }

  HWY_INLINE ByteFilters(const Sampler& sampler, const Floats3& at, uint32_t wanted)
      : sampler_(sampler),
        s_(fold(sampler.wrap[0], at.x)),
        t_(fold(sampler.wrap[1], at.y)),
        r_(at.z),
        wanted_(wanted) {}

  // Away from the edges of an image, four neighbours are two loads and no wrap mode matters. This finds them,
  // or returns false if a wanted lane needs sample_edges().
  HWY_INLINE bool locate(const SamplerLevel& level, bool linear, Integers& index, Words& weights) const {
    Integers x = nearest_integers(s_ * level.fine_scale[0]) - 128,
             y = nearest_integers(t_ * level.fine_scale[1]) - 128;
    const Integers beyond = x | y | (splat(level.fine_limit[0]) - x) | (splat(level.fine_limit[1]) - y);
    if (!linear || sign_bits(beyond) != 0) [[unlikely]] {
      const Mask at_edge = beyond < splat(0);
      if (!linear || any(both(at_edge, mask_of(wanted_)))) return false;
      x = hn::IfThenZeroElse(at_edge, x), y = hn::IfThenZeroElse(at_edge, y);
    }
    const Words column_and_row =
        as_words(hn::ShiftRight<8>(x)) | hn::ShiftLeft<16>(as_words(hn::ShiftRight<8>(y)));
    index = dot_halves(column_and_row, splat(level.column_and_row_steps));
    weights = hn::ShiftRight<24>(hn::ShiftLeft<24>(as_words(x))) | hn::ShiftLeft<24>(as_words(y));
    return true;
  }

  // `weights` has the right neighbour's share in its lowest byte, and the upper one's in its highest.
  static HWY_INLINE Texels filter_located(const PixelFormat& format, const SamplerLevel& level,
                                          const TexelPlaces& places, Words weights) {
    return filter(side_by_side(format, places, level.texels), side_by_side(format, places, level.second_row),
                  low_half_twice(weights), high_half_twice(weights));
  }

  HWY_INLINE Texels sample_edges(const SamplerLevel& level, bool linear) const {
    return sample_edges(sampler_, level, linear, s_, t_, r_, wanted_);
  }

  HWY_INLINE Texels sample(const SamplerLevel& level, bool linear) const {
    Integers index;
    Words weights;
    if (!locate(level, linear, index, weights)) return sample_edges(level, linear);
    return filter_located(sampler_.format, level, TexelPlaces(index), weights);
  }

  HWY_INLINE Texels nearest(const SamplerLevel& level, const Tap& column, const Tap& row) const {
    return Texels::of_bytes(texel(level, column, row));
  }
  HWY_INLINE Texels linear(const SamplerLevel& level, const Taps& x, const Tap& low_row, const Tap& high_row,
                           Integers up) const {
    return filter({texel(level, x.low, low_row), texel(level, x.high, low_row)},
                  {texel(level, x.low, high_row), texel(level, x.high, high_row)},
                  low_half_twice(as_words(x.weight)), as_factor(up));
  }
  // Within a 256th of a byte's step, and exact where the two are equal.
  static HWY_INLINE Texels between(const Texels& low, const Texels& high, Integers weight) {
    return mix(low, high, as_factor(weight));
  }

 private:
  struct Neighbours {
    Words left, right;
  };

  static HWY_INLINE Words as_factor(Integers weight) {
    return low_half_twice(hn::ShiftLeft<8>(as_words(weight)));
  }
  static HWY_INLINE Texels mix(const Texels& low, const Texels& high, Words factor) {
    const Texels less = low.times(factor), more = high.times(factor);
    return {low.red_blue - less.red_blue + more.red_blue,
            low.green_alpha - less.green_alpha + more.green_alpha};
  }

  static HWY_NOINLINE Texels sample_edges(const Sampler& sampler, const SamplerLevel& level, bool linear,
                                          Floats s, Floats t, Floats r, uint32_t wanted) {
    return sample_anywhere(ByteFilters(sampler, {s, t, r}, wanted), sampler, level, linear, {s, t, r});
  }

  HWY_INLINE Words texel(const SamplerLevel& level, const Tap& column, const Tap& row) const {
    const Words inside =
        TexelPlaces(row.index + column.index).words_at(level.texels, sampler_.format.bytes());
    return select(either(column.outside, row.outside), splat(sampler_.border_bytes), inside);
  }

  static HWY_INLINE Neighbours side_by_side(const PixelFormat& format, const TexelPlaces& places,
                                            const std::byte* texels) {
    if (format.bits < 32) {
      const Words pair = places.words_at(texels, format.bytes());
      return {pair, hn::ShiftRightSame(pair, format.bits)};
    }
    // Lanes 0 and 1 of each segment go in one vector and lanes 2 and 3 in another, so none changes segment.
    const auto pairs = [&](size_t first) INLINED {
      return as_words(make_lanes<hn::Repartition<uint64_t, WordTag> >([&](size_t i) INLINED {
        return load_unaligned<uint64_t>(texels + ptrdiff_t{4} * places.indices[i / 2 * 4 + i % 2 + first]);
      }));
    };
    const Words first = pairs(0), second = pairs(2);
    const Words low = hn::InterleaveLower(words, first, second),
                high = hn::InterleaveUpper(words, first, second);
    const Words lefts = hn::InterleaveLower(words, low, high), rights = hn::InterleaveUpper(words, low, high);
    return {lefts, rights};
  }

  // Along a row the result is exact.
  static HWY_INLINE Texels filter(const Neighbours& low, const Neighbours& high, Words right, Words up) {
    const Words left = splat_halves(256) - right;
    const auto along = [&](const Neighbours& pair) INLINED {
      return Texels{
          multiply_halves(low_bytes(pair.left), left) + multiply_halves(low_bytes(pair.right), right),
          multiply_halves(high_bytes(pair.left), left) + multiply_halves(high_bytes(pair.right), right)};
    };
    return mix(along(low), along(high), up);
  }

  const Sampler& sampler_;
  Floats s_, t_, r_;
  uint32_t wanted_;
};

// The filters for any format. They give its fields by Channel, or what comes of comparing its depth.
class FieldFilters {
 public:
  using Texels = Floats4;
  static HWY_INLINE Texels zero() { return splat4({}); }

  HWY_INLINE FieldFilters(const Sampler& sampler, const Floats3& at, uint32_t /*wanted*/)
      : sampler_(sampler), at_(at) {}

  HWY_NOINLINE Texels sample(const SamplerLevel& level, bool linear) const {
    return sample_anywhere(*this, sampler_, level, linear, at_);
  }

  HWY_INLINE Texels nearest(const SamplerLevel& level, const Tap& column, const Tap& row) const {
    if (sampler_.format.is_color()) return color(level, column, row);
    const Floats value = depth(level, column, row);
    return {value, value, value, value};
  }

  HWY_INLINE Texels linear(const SamplerLevel& level, const Taps& x, const Tap& low_row, const Tap& high_row,
                           Integers up) const {
    const auto filter = [&](const auto& texel) INLINED {
      return between(between(texel(x.low, low_row), texel(x.high, low_row), x.weight),
                     between(texel(x.low, high_row), texel(x.high, high_row), x.weight), up);
    };
    if (sampler_.format.is_color())
      return filter([&](const Tap& i, const Tap& j) INLINED { return color(level, i, j); });
    const Floats value = filter([&](const Tap& i, const Tap& j) INLINED { return depth(level, i, j); });
    return {value, value, value, value};
  }

  template <class T>
  static HWY_INLINE T between(const T& low, const T& high, Integers weight) {
    return low + (high - low) * (to_floats(weight) * (1.f / 256));
  }

 private:
  // EXT_texture_sRGB.
  static HWY_INLINE Floats linearize(Floats encoded) {
    return select(encoded > splat(0.04045f), exp2(log2((encoded + 0.055f) * (1 / 1.055f)) * 2.4f),
                  encoded * (1 / 12.92f));
  }

  // Of floats, or of fields that are signed and normalized.
  HWY_INLINE Floats4 decode(const Words (&texel)[4]) const {
    const PixelFormat& format = sampler_.format;
    const auto component = [&](Channel channel) INLINED {
      const Field field = format.fields[channel];
      if (field.bits == 0) return splat(0.f);
      const Words top = hn::ShiftLeftSame(texel[field.offset / 32], 32 - field.bits - field.offset % 32);
      if (is_signed(format.numeric)) {
        const Floats value = to_floats(hn::ShiftRightSame(as_integers(top), 32 - field.bits));
        return at_least(value / splat(static_cast<float>(field.maximum() >> 1)), splat(-1.f));
      }
      const Words bits = hn::ShiftRightSame(top, 32 - field.bits);
      if (format.numeric == NumericClass::shared_exponent)
        return to_floats(bits) * shared_scale(hn::ShiftRight<exponent_field.offset>(texel[0]));
      return field.bits == 32 ? as_floats(bits) : widen_small_floats(bits, field.bits);
    };
    return {component(red), component(green), component(blue), component(alpha)};
  }

  HWY_NOINLINE Floats4 color(const SamplerLevel& level, const Tap& column, const Tap& row) const {
    const TexelPlaces places(row.index + column.index);
    const auto bytes = static_cast<ptrdiff_t>(sampler_.format.bytes());
    const auto word = [&](int index) INLINED {
      return bytes > 4 * index ? places.words_at(level.texels + 4 * index, bytes) : hn::Zero(words);
    };
    Floats4 texel = has_fixed_point_word(sampler_.format)
                        ? PixelWords{word(0), word(1)}.fractions(sampler_.format)
                        : decode({word(0), word(1), word(2), word(3)});
    if (sampler_.is_srgb) texel = {linearize(texel.x), linearize(texel.y), linearize(texel.z), texel.w};
    const Floats4 border = splat4(sampler_.border_fields);
    const Mask outside = either(column.outside, row.outside);
    return {select(outside, border.x, texel.x), select(outside, border.y, texel.y),
            select(outside, border.z, texel.z), select(outside, border.w, texel.w)};
  }

  // §3.8.14.
  HWY_INLINE Floats depth(const SamplerLevel& level, const Tap& column, const Tap& row) const {
    const Words word = TexelPlaces(row.index + column.index).words_at(level.texels, sampler_.format.bytes());
    if (is_float(sampler_.format.numeric)) {
      const Floats value =
          select(either(column.outside, row.outside), splat(sampler_.border_fields[0]), as_floats(word));
      return sampler_.compares ? only_where(compare(sampler_.comparison, at_.z, value), splat(1.f)) : value;
    }
    const Field field = sampler_.format.fields[0];
    const auto maximum = static_cast<float>(field.maximum());
    const Integers stored = as_integers(hn::ShiftRightSame(word, field.offset));
    const Integers value = select(either(column.outside, row.outside),
                                  nearest_integers(splat(sampler_.border_fields[0] * maximum)), stored);
    if (!sampler_.compares) return to_floats(value) / splat(maximum);
    const Integers reference = nearest_integers(clamp_to_unit(at_.z) * maximum);
    return only_where(compare(sampler_.comparison, reference, value), splat(1.f));
  }

  const Sampler& sampler_;
  Floats3 at_;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
