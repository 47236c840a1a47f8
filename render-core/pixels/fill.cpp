#include "render-core/pixels/fill.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/pixels/fill.cpp"
#include <hwy/foreach_target.h>

#include "render-core/pixels/pixel_words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

HWY_INLINE void write_masked(Words value, uint32_t mask, std::byte* to) {
  if (mask != ~0U) {
    const Words selected = hn::Set(words, mask);
    value = (value & selected) | hn::AndNot(selected, load_pixels<4>(to).word[0]);
  }
  store_pixels<4>({value}, to);
}

HWY_INLINE void write_masked(uint32_t value, uint32_t mask, std::byte* to) {
  uint32_t pixel = 0;
  std::memcpy(&pixel, to, 4);
  pixel = (value & mask) | (pixel & ~mask);
  std::memcpy(to, &pixel, 4);
}

void fill_rows(const ImageView& image, uint32_t value, uint32_t mask) {
  const auto width = static_cast<size_t>(image.size.width);
  for (int y = 0; y < image.size.height; ++y) {
    std::byte* row = image.row(y);
    size_t x = 0;
    for (; x + lanes <= width; x += lanes) write_masked(hn::Set(words, value), mask, row + 4 * x);
    for (; x < width; ++x) write_masked(value, mask, row + 4 * x);
  }
}

void merge_rows(const ConstImageView& source, const ImageView& destination, uint32_t mask) {
  const auto width = static_cast<size_t>(destination.size.width);
  for (int y = 0; y < destination.size.height; ++y) {
    const std::byte* from = source.row(y);
    std::byte* to = destination.row(y);
    size_t x = 0;
    for (; x + lanes <= width; x += lanes)
      write_masked(load_pixels<4>(from + 4 * x).word[0], mask, to + 4 * x);
    for (; x < width; ++x) {
      uint32_t value = 0;
      std::memcpy(&value, from + 4 * x, 4);
      write_masked(value, mask, to + 4 * x);
    }
  }
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(fill_rows);
HWY_EXPORT(merge_rows);

void fill(const ImageView& image, uint32_t value, uint32_t mask) {
  if (mask != 0 && !image.size.empty()) HWY_DYNAMIC_DISPATCH(fill_rows)(image, value, mask);
}

void merge(const ConstImageView& source, const ImageView& destination, uint32_t mask) {
  if (mask != 0 && !destination.size.empty()) HWY_DYNAMIC_DISPATCH(merge_rows)(source, destination, mask);
}

}  // namespace telegl
#endif
