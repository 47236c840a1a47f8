#include "render-core/transfer/byte_shuffles.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/transfer/byte_shuffles.cpp"
#include <hwy/foreach_target.h>

#include "render-core/pixels/pixel_words-inl.h"
#include "render-core/vector/bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

#if TELEGL_HAS_BYTE_VECTORS

// Each channel fills so many vectors, which share the loads of its table and just fit in 16 registers.
constexpr size_t groups = 4;
constexpr size_t pixels_at_once = groups * 4 * lanes;

// A shuffle gives zero for a negative index. So each index, counted down by rows, gathers the differences
// up to its own row, which leave that row's entry.
HWY_INLINE void look_up(const ShuffleTable& table, Words (&values)[groups]) {
  constexpr hn::Repartition<int8_t, WordTag> signed_bytes;
  hn::Vec<decltype(signed_bytes)> index[groups], lower[groups], upper[groups];
#pragma GCC unroll 4
  for (size_t group = 0; group < groups; ++group) {
    index[group] = hn::BitCast(signed_bytes, values[group] & 0x7F7F7F7Fu);
    lower[group] = upper[group] = hn::Zero(signed_bytes);
  }
#pragma GCC unroll 1  // Or the compiler reorders it all, and runs out of registers.
  for (size_t row = 0; row < 128; row += 16) {
    const auto low = hn::LoadDup128(vector_bytes, &table.differences[row]);
    const auto high = hn::LoadDup128(vector_bytes, &table.differences[row + 128]);
#pragma GCC unroll 4
    for (size_t group = 0; group < groups; ++group) {
      lower[group] ^= hn::TableLookupBytesOr0(low, index[group]);
      upper[group] ^= hn::TableLookupBytesOr0(high, index[group]);
      index[group] -= hn::Set(signed_bytes, 16);
    }
  }
#pragma GCC unroll 4
  for (size_t group = 0; group < groups; ++group)
    values[group] = as_words(
        hn::IfNegativeThenElse(hn::BitCast(signed_bytes, values[group]), upper[group], lower[group]));
}

void look_up_rows(const std::array<ShuffleTable, 4>& tables, const ConstImageView& source,
                  const ImageView& destination) {
  const auto width = static_cast<size_t>(source.size.width);
  for (int y = 0; y < source.size.height; ++y) {
    const std::byte* from = source.row(y);
    const std::byte* next_row = source.row(std::min(y + 1, source.size.height - 1));
    std::byte* to = destination.row(y);
    for (size_t next = 0; next < width; next += pixels_at_once) {
      // The last step ends with the row, and may convert some pixels again.
      const size_t start = 4 * std::min(next, width - pixels_at_once);
      const auto place = [&](size_t group, size_t part)
                             INLINED { return start + (4 * group + part) * sizeof(Words); };
      Words channels[4][groups];
      for (size_t group = 0; group < groups; ++group) {
        const auto part = [&](size_t index) INLINED {
          return transpose_bytes(load_pixels<4>(from + place(group, index)).word[0]);
        };
        Words a = part(0), b = part(1), c = part(2), d = part(3);
        transpose_words(a, b, c, d);
        channels[0][group] = a, channels[1][group] = b, channels[2][group] = c, channels[3][group] = d;
      }
      for (size_t channel = 0; channel < 4; ++channel) {
        for (size_t line = 0; line < pixels_at_once; line += 64) {
          __builtin_prefetch(next_row + start + channel * pixels_at_once + line);
          __builtin_prefetch(to + start + channel * pixels_at_once + line, 1);
        }
        look_up(tables[channel], channels[channel]);
      }
      for (size_t group = 0; group < groups; ++group) {
        Words parts[] = {channels[0][group], channels[1][group], channels[2][group], channels[3][group]};
        transpose_words(parts[0], parts[1], parts[2], parts[3]);
#pragma GCC unroll 4
        for (size_t part = 0; part < 4; ++part)
          store_pixels(Pixels<4>{transpose_bytes(parts[part])}, to + place(group, part));
      }
    }
  }
}

// With 16 bytes to a shuffle, plain loads are quicker.
ShuffleKernel find_shuffle_kernel(int width) {
  return lanes > 4 && width >= int{pixels_at_once} ? look_up_rows : nullptr;
}

#else

ShuffleKernel find_shuffle_kernel(int /*width*/) { return nullptr; }

#endif

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

ShuffleTable::ShuffleTable(const Entries& entries) : differences(entries) {
  for (size_t index = 0; index < entries.size(); ++index)
    if (index % 128 >= 16) differences[index] ^= entries[index - 16];
}

HWY_EXPORT(find_shuffle_kernel);

ShuffleKernel choose_shuffle_kernel(int width) { return HWY_DYNAMIC_DISPATCH(find_shuffle_kernel)(width); }

}  // namespace telegl
#endif
