// Samples one level of a texture: wrap modes, borders, and the nearest and linear filters (OpenGL 1.5 §3.8.7,
// §3.8.8).

// Highway includes this once for each target.
#if defined(TELEGL_FILTERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_FILTERS_INL_H
#undef TELEGL_FILTERS_INL_H
#else
#define TELEGL_FILTERS_INL_H
#endif

#include <functional>

#include "render-core/fragment/blocks-inl.h"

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

class Axis {
 public:
  HWY_INLINE Axis(const Sampler& sampler, const SamplerLevel& level, size_t axis)
      : wrap_(sampler.wrap[axis]),
        size_(level.size[axis]),
        border_(sampler.border),
        scale_(sampler.kind == state::TextureKind::rectangle ? 1 : static_cast<float>(size_)) {}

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
  HWY_INLINE Floats wrapped(Floats s) const {
    if (wrap_ == state::Wrap::repeat) return s - hn::Floor(s);
    if (wrap_ != state::Wrap::mirrored_repeat) return s;
    return 1.f - hn::Abs(s - hn::Floor(s * 0.5f) * 2 - 1);
  }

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
  HWY_INLINE TexelPlaces(const SamplerLevel& level, Integers index) : texels(level.texels) {
    hn::Store(index, integers, indices);
  }

  template <class T>
  HWY_INLINE T at(size_t lane, ptrdiff_t bytes, ptrdiff_t offset = 0) const {
    return load_unaligned<T>(texels + indices[lane] * bytes + offset);
  }
  // What lies beyond a smaller texel comes along.
  HWY_INLINE Words words_at(ptrdiff_t bytes, ptrdiff_t offset = 0) const {
    return make_lanes([&](size_t lane) INLINED { return at<uint32_t>(lane, bytes, offset); });
  }

  const std::byte* texels;
  alignas(64) int32_t indices[lanes];
};

// Arithmetic on the two halves of each word at once.
#if HWY_TARGET == HWY_SCALAR
HWY_INLINE Words on_halves(Words a, Words b, const auto& operation) {
  const uint32_t x = hn::GetLane(a), y = hn::GetLane(b);
  return splat((operation(x & 0xFFFF, y & 0xFFFF) & 0xFFFF) | operation(x >> 16, y >> 16) << 16);
}
HWY_INLINE Words multiply_halves(Words a, Words b) { return on_halves(a, b, std::multiplies<uint32_t>()); }
HWY_INLINE Words multiply_halves_high(Words a, Words b) {
  return on_halves(a, b, [](uint32_t x, uint32_t y) { return x * y >> 16; });
}
#else
inline constexpr hn::Repartition<uint16_t, WordTag> halves;
HWY_INLINE Words multiply_halves(Words a, Words b) {
  return as_words(hn::BitCast(halves, a) * hn::BitCast(halves, b));
}
HWY_INLINE Words multiply_halves_high(Words a, Words b) {
  return as_words(hn::MulHigh(hn::BitCast(halves, a), hn::BitCast(halves, b)));
}
#endif

// The filters for texels whose fields are bytes. They give the four bytes of a word, in order, as fractions.
class ByteFilters {
 public:
  HWY_INLINE ByteFilters(const Sampler& sampler, const SamplerLevel& level, Floats /*reference*/)
      : sampler_(sampler), level_(level), bytes_(static_cast<ptrdiff_t>(sampler.format.bytes())) {}

  HWY_INLINE Floats4 nearest(const Tap& column, const Tap& row) const {
    return unpack_bytes(or_border(texels(column, row), column, row), 1.f / 255);
  }

  // Along rows the result is exact, in 8.8 bits. Between rows it is within a 256th of a step.
  HWY_INLINE Floats4 linear(const Taps& x, const Tap& low_row, const Tap& high_row,
                            Integers row_weight) const {
    const auto twice = [](Integers weight) INLINED { return as_words(weight | hn::ShiftLeft<16>(weight)); };
    const Words right = twice(x.weight), left = splat(0x01000100u) - right;
    const Words up = hn::ShiftLeft<8>(twice(row_weight));
    const bool adjacent = all(x.high.index == x.low.index + 1);
    const Neighbours low = neighbours(x, low_row, adjacent), high = neighbours(x, high_row, adjacent);

    const auto filter = [&](const auto& two_bytes) INLINED {
      const auto along = [&](const Neighbours& pair) INLINED {
        return multiply_halves(two_bytes(pair.left), left) + multiply_halves(two_bytes(pair.right), right);
      };
      const Words below = along(low), above = along(high);
      return below - multiply_halves_high(below, up) + multiply_halves_high(above, up);
    };
    const Words even = filter([](Words texel) INLINED { return texel & 0x00FF00FFu; });
    const Words odd = filter([](Words texel) INLINED { return hn::ShiftRight<8>(texel) & 0x00FF00FFu; });
    return Floats4{to_floats(even & 0xFFFFu), to_floats(odd & 0xFFFFu), to_floats(hn::ShiftRight<16>(even)),
                   to_floats(hn::ShiftRight<16>(odd))} *
           splat(1.f / (255 * 256));
  }

 private:
  struct Neighbours {
    Words left, right;
  };

  HWY_INLINE Words texels(const Tap& column, const Tap& row) const {
    return TexelPlaces(level_, row.index + column.index).words_at(bytes_);
  }
  HWY_INLINE Words or_border(Words texels, const Tap& column, const Tap& row) const {
    if (!sampler_.reaches_border_color) return texels;
    return select(either(column.outside, row.outside), splat(sampler_.border_bytes), texels);
  }

  // Where they lie side by side, one load fetches both.
  HWY_INLINE Neighbours neighbours(const Taps& x, const Tap& row, bool adjacent) const {
    Neighbours pair;
    if (adjacent && bytes_ < 4) {
      pair.left = texels(x.low, row);
      pair.right = hn::ShiftRightSame(pair.left, static_cast<int>(8 * bytes_));
#if HWY_TARGET != HWY_SCALAR
    } else if (adjacent) {
      // Lanes 0 and 1 of each segment go in one vector and lanes 2 and 3 in another, so none changes segment.
      const TexelPlaces places(level_, row.index + x.low.index);
      const auto pairs = [&](size_t first) INLINED {
        return as_words(make_lanes<hn::Repartition<uint64_t, WordTag>>(
            [&](size_t i) INLINED { return places.at<uint64_t>(i / 2 * 4 + i % 2 * 2 + first, 4); }));
      };
      const Words even = pairs(0), odd = pairs(1);
      pair = {hn::OddEven(hn::DupEven(odd), even), hn::OddEven(odd, hn::DupOdd(even))};
#endif
    } else {
      pair = {texels(x.low, row), texels(x.high, row)};
    }
    return {or_border(pair.left, x.low, row), or_border(pair.right, x.high, row)};
  }

  const Sampler& sampler_;
  const SamplerLevel& level_;
  ptrdiff_t bytes_;
};

// The filters for any format. They give its fields by Channel, or what comes of comparing its depth.
class FieldFilters {
 public:
  HWY_INLINE FieldFilters(const Sampler& sampler, const SamplerLevel& level, Floats reference)
      : sampler_(sampler), level_(level), reference_(reference) {}

  HWY_INLINE Floats4 nearest(const Tap& column, const Tap& row) const {
    if (sampler_.format.is_color()) return color(column, row);
    const Floats value = depth(column, row);
    return {value, value, value, value};
  }

  HWY_INLINE Floats4 linear(const Taps& x, const Tap& low_row, const Tap& high_row,
                            Integers row_weight) const {
    const Floats right = to_floats(x.weight) * (1.f / 256), up = to_floats(row_weight) * (1.f / 256);
    const auto filter = [&](const auto& texel) INLINED {
      const auto between = [](const auto& a, const auto& b, Floats weight)
                               INLINED { return a + (b - a) * weight; };
      return between(between(texel(x.low, low_row), texel(x.high, low_row), right),
                     between(texel(x.low, high_row), texel(x.high, high_row), right), up);
    };
    if (sampler_.format.is_color()) return filter([&](const Tap& i, const Tap& j) { return color(i, j); });
    const Floats value = filter([&](const Tap& i, const Tap& j) INLINED { return depth(i, j); });
    return {value, value, value, value};
  }

 private:
  HWY_NOINLINE Floats4 color(const Tap& column, const Tap& row) const {
    const TexelPlaces places(level_, row.index + column.index);
    const auto bytes = static_cast<ptrdiff_t>(sampler_.format.bytes());
    const Words low = places.words_at(bytes);
    const Floats4 texel =
        PixelWords{low, bytes > 4 ? places.words_at(bytes, 4) : low}.fractions(sampler_.format);
    const Floats4 border = splat4(sampler_.border_fields);
    const Mask outside = either(column.outside, row.outside);
    return {select(outside, border.x, texel.x), select(outside, border.y, texel.y),
            select(outside, border.z, texel.z), select(outside, border.w, texel.w)};
  }

  // §3.8.14.
  HWY_INLINE Floats depth(const Tap& column, const Tap& row) const {
    const Words word = TexelPlaces(level_, row.index + column.index).words_at(sampler_.format.bytes());
    const Field field = sampler_.format.fields[0];
    const auto maximum = static_cast<float>(field.maximum());
    const Integers stored = as_integers(hn::ShiftRightSame(word, field.offset) & field.maximum());
    const Integers value = select(either(column.outside, row.outside),
                                  nearest_integers(splat(sampler_.border_fields[0] * maximum)), stored);
    if (!sampler_.compares) return to_floats(value) / splat(maximum);
    const Integers reference = nearest_integers(clamp_to_unit(reference_) * maximum);
    return only_where(compare(sampler_.comparison, reference, value), splat(1.f));
  }

  const Sampler& sampler_;
  const SamplerLevel& level_;
  Floats reference_;
};

// `at` is s, t and r.
template <class Filters>
HWY_INLINE Floats4 sample_level(const Sampler& sampler, const SamplerLevel& level, bool linear,
                                const Floats3& at) {
  const Filters filters(sampler, level, at.z);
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
    return filters.nearest(Axis(sampler, level, 0).nearest(at.x), row_at(row, layer));
  }
  const Taps x = Axis(sampler, level, 0).linear(at.x);
  const Taps y = has_rows ? Axis(sampler, level, 1).linear(at.y) : Taps{first, first, splat(0)};
  Taps z = has_layers ? Axis(sampler, level, 2).linear(at.z) : Taps{first, first, splat(0)};
  Floats4 below = splat4({});
  for (bool second = false;; second = true, z.low = z.high) {
    const Floats4 texel = filters.linear(x, row_at(y.low, z.low), row_at(y.high, z.low), y.weight);
    if (!has_layers) return texel;
    if (second) return below + (texel - below) * (to_floats(z.weight) * (1.f / 256));
    below = texel;
  }
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
