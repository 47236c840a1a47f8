#include "render-core/transfer/float_kernels.h"

#include <algorithm>
#include <cstring>

#include "render-core/vector/fast_paths.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/transfer/float_kernels.cpp"
#include <hwy/foreach_target.h>

#include "render-core/pixels/pixel_words-inl.h"
#include "render-core/vector/small_floats-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// Calls convert(from, to) for each vector of items, which have `From` bytes in the source and `To` in the
// destination.
template <size_t From, size_t To>
HWY_INLINE void convert_vectors(const ConstImageView& source, const ImageView& destination,
                                const auto& convert) {
  constexpr size_t step = std::max<size_t>(64 / From, lanes);  // At least a cache line of the source.
  const size_t count = source.format.row_bytes(source.size.width) / From;
  const int height = source.size.height;
  for (int y = 0; y < height; ++y) {
    // The processor's own prefetcher loses the trail at each row's end.
    const std::byte *from = source.row(y), *next_from = source.row(std::min(y + 1, height - 1));
    std::byte *to = destination.row(y), *next_to = destination.row(std::min(y + 1, height - 1));
    size_t x = 0;
    for (; x + step <= count; x += step) {
      __builtin_prefetch(next_from + x * From), __builtin_prefetch(next_to + x * To, 1);
#pragma GCC unroll 4
      for (size_t part = 0; part < step; part += lanes)
        convert(from + (x + part) * From, to + (x + part) * To);
    }
    for (; x < count; x += lanes) {
      const size_t rest = std::min(count - x, lanes);
      std::byte padded_source[lanes * From]{};
      std::byte padded_destination[lanes * To];
      std::memcpy(padded_source, from + x * From, rest * From);
      convert(padded_source, padded_destination);
      std::memcpy(to + x * To, padded_destination, rest * To);
    }
  }
}

// An element of one byte is unsigned and normalized, and a larger one is a float.
template <size_t Bytes>
HWY_INLINE Floats load_elements(const std::byte* from) {
  if constexpr (Bytes == 1) return to_floats(load_pixels<1>(from).word[0]) / splat(255.F);
  if constexpr (Bytes == 2)
    return widen_halves(
        hn::BitCast(half_bits, hn::LoadU(half_vector, reinterpret_cast<const uint8_t*>(from))));
  if constexpr (Bytes == 4) return as_floats(load_pixels<4>(from).word[0]);
}

template <size_t Bytes>
HWY_INLINE void store_elements(Floats values, std::byte* to) {
  if constexpr (Bytes == 1) store_pixels<1>({as_words(values * 255 + 0x1p23F)}, to);  // As round_to_words.
  if constexpr (Bytes == 2)
    hn::StoreU(hn::BitCast(half_vector, narrow_to_halves(values)), half_vector,
               reinterpret_cast<uint8_t*>(to));
  if constexpr (Bytes == 4) store_pixels<4>({as_words(values)}, to);
}

// Every element of a row goes through the same steps, so no channel needs to be told from another.
template <size_t From, size_t To, bool Clamps>
void convert_elements(const Conversion& /*conversion*/, const ConstImageView& source,
                      const ImageView& destination) {
  convert_vectors<From, To>(source, destination, [](const std::byte* from, std::byte* to) INLINED {
    const Floats values = load_elements<From>(from);
    store_elements<To>(Clamps ? clamp_to_unit(values) : values, to);
  });
}

// Each half of a word to an unsigned float of `Width` bits. They have the same exponent, so only rounding is
// needed.
template <int Width>
HWY_INLINE Words shorten_halves(Words pairs) {
  constexpr hn::Repartition<int16_t, WordTag> shorts;
  constexpr int dropped = 15 - Width, infinity = 0x7C00 >> dropped;
  const auto all = [&](int value) INLINED { return hn::Set(shorts, static_cast<int16_t>(value)); };
  const auto bits = hn::BitCast(shorts, pairs);
  const auto finite = hn::Min(hn::Max(bits, all(0)), all((infinity - 1) << dropped));
  const auto odd = hn::ShiftRight<dropped>(finite) & all(1);
  const auto rounded = hn::ShiftRight<dropped>(finite + odd + all((1 << (dropped - 1)) - 1));
  return as_words(hn::IfThenElse((bits & all(0x7FFF)) > all(0x7C00), all(0x7E00 >> dropped),
                                 hn::IfThenElse(bits == all(0x7C00), all(infinity), rounded)));
}

void pack_halves(const Conversion& /*conversion*/, const ConstImageView& source,
                 const ImageView& destination) {
  convert_vectors<8, 4>(source, destination, [](const std::byte* from, std::byte* to) INLINED {
    const Pixels<8> pixels = load_pixels<8>(from);
    const Words red_green = shorten_halves<11>(pixels.word[0]), blue = shorten_halves<10>(pixels.word[1]);
    store_pixels<4>(
        {(red_green & 0x7FFu) | hn::ShiftLeft<11>(hn::ShiftRight<16>(red_green)) | hn::ShiftLeft<22>(blue)},
        to);
  });
}

// The bytes in each element of such pixels, or 0 if they are not made of the elements above.
size_t element_bytes(const PixelLayout& layout) {
  const int bits = std::ranges::max(layout.fields, {}, &Field::bits).bits;
  const bool is_known = layout.numeric == NumericClass::floating
                            ? bits == 16 || bits == 32
                            : layout.numeric == NumericClass::unsigned_normalized && bits == 8;
  const auto is_element = [=](Field field) {
    return field.bits == 0 || (field.bits == bits && field.offset % bits == 0);
  };
  return is_known && std::ranges::all_of(layout.fields, is_element) ? bits / 8 : 0;
}

bool keeps_elements_in_place(const Conversion& conversion, size_t from, size_t to) {
  if (from == 0 || to == 0 || conversion.source.bytes() / from != conversion.destination.bytes() / to)
    return false;
  return std::ranges::equal(
      conversion.source.fields, conversion.destination.fields, [=](Field given, Field wanted) {
        return wanted.bits == 0 || (given.bits != 0 && given.offset / from == wanted.offset / to);
      });
}

template <size_t From>
FusedKernel element_kernel(size_t to, bool clamps) {
  if (to == 1) return convert_elements<From, 1, true>;
  if (to == 2) return clamps ? convert_elements<From, 2, true> : convert_elements<From, 2, false>;
  return clamps ? convert_elements<From, 4, true> : convert_elements<From, 4, false>;
}

FusedKernel find_float_kernel(const Conversion& conversion) {
  constexpr PixelFormat rgb16f = packed_format(BaseFormat::rgb, {16, 16, 16, 0}, NumericClass::floating);
  if (conversion.source == PixelLayout::of(rgb16f) &&
      conversion.destination == PixelLayout::of(formats::r11_g11_b10f) && !conversion.clamps_floats) {
    fast_paths::note(FastPath::packed_floats);
    return pack_halves;
  }
  const size_t from = element_bytes(conversion.source), to = element_bytes(conversion.destination);
  if (!keeps_elements_in_place(conversion, from, to)) return nullptr;
  fast_paths::note(FastPath::float_elements);
  return (from == 1   ? element_kernel<1>
          : from == 2 ? element_kernel<2>
                      : element_kernel<4>)(to, conversion.clamps_floats);
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(find_float_kernel);

FusedKernel choose_float_kernel(const Conversion& conversion) {
  const bool suits = (conversion.kind == GroupKind::color || conversion.kind == GroupKind::depth) &&
                     conversion.has_floats() && conversion.preserves_values() &&
                     !conversion.preserves_fields();
  return suits ? HWY_DYNAMIC_DISPATCH(find_float_kernel)(conversion) : nullptr;
}

}  // namespace telegl
#endif
