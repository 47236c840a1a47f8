#include "render-core/pixels/byte_shuffles.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/pixels/byte_shuffles.cpp"
#include <hwy/foreach_target.h>

#include "render-core/pixels/pixel_words-inl.h"
#include "render-core/vector/bytes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

#if TELEGL_HAS_BYTE_VECTORS

constexpr size_t pixels_at_once = 4 * lanes;  // So that each channel fills a vector.

// A shuffle gives zero for a negative index. So each index, counted down by rows, gathers the differences
// up to its own row, which leave that row's entry.
HWY_INLINE Words look_up(const ShuffleTable& table, Words values) {
  constexpr hn::Repartition<int8_t, WordTag> signed_bytes;
  const auto whole = hn::BitCast(signed_bytes, values);
  auto index = whole & hn::Set(signed_bytes, 0x7F);
  auto lower = hn::Zero(signed_bytes), upper = lower;
#pragma GCC unroll 8
  for (size_t row = 0; row < 128; row += 16) {
    lower ^= hn::TableLookupBytesOr0(hn::LoadDup128(vector_bytes, &table.differences[row]), index);
    upper ^= hn::TableLookupBytesOr0(hn::LoadDup128(vector_bytes, &table.differences[row + 128]), index);
    index -= hn::Set(signed_bytes, 16);
  }
  return as_words(hn::IfNegativeThenElse(whole, upper, lower));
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
      Words parts[4];
#pragma GCC unroll 4
      for (size_t part = 0; part < 4; ++part) {
        __builtin_prefetch(next_row + start + part * sizeof(Words));
        parts[part] = transpose_bytes(load_pixels<4>(from + start + part * sizeof(Words)).word[0]);
      }
      transpose_words(parts[0], parts[1], parts[2], parts[3]);
#pragma GCC unroll 4
      for (size_t channel = 0; channel < 4; ++channel)
        parts[channel] = look_up(tables[channel], parts[channel]);
      transpose_words(parts[0], parts[1], parts[2], parts[3]);
#pragma GCC unroll 4
      for (size_t part = 0; part < 4; ++part)
        store_pixels(Pixels<4>{transpose_bytes(parts[part])}, to + start + part * sizeof(Words));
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
