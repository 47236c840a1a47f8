// The loop of a fused kernel, around an operation on a vector of pixels.

// Highway includes this once for each target.
#if defined(TELEGL_ROWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_ROWS_INL_H
#undef TELEGL_ROWS_INL_H
#else
#define TELEGL_ROWS_INL_H
#endif

#include <algorithm>

#include "render-core/pixels/conversion.h"
#include "render-core/pixels/pixel_words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

// An Operation<Bytes> turns a vector of one-word source pixels into destination pixels of `Bytes` bytes.
template <template <size_t> class Operation, size_t From, size_t To>
void convert_rows(const Conversion& conversion, const ConstImageView& source, const ImageView& destination) {
  const Operation<To> operation(conversion);
  const auto width = static_cast<size_t>(source.size.width);
  const bool narrow = width < lanes;
  const size_t last = narrow ? 0 : width - lanes;
  std::byte padded_source[lanes * From]{};
  std::byte padded_destination[lanes * To];
  for (int y = 0; y < source.size.height; ++y) {
    const std::byte* from = narrow ? padded_source : source.row(y);
    std::byte* to = narrow ? padded_destination : destination.row(y);
    if (narrow) std::memcpy(padded_source, source.row(y), width * From);
    // The processor's own prefetcher loses the trail at each row's end.
    const std::byte* next_row = source.row(std::min(y + 1, source.size.height - 1));
    for (size_t next = 0; next < width; next += lanes) {
      // The last vector ends with the row, and may convert some pixels again.
      const size_t x = std::min(next, last);
      __builtin_prefetch(next_row + x * From);
      store_pixels(operation(load_pixels<From>(from + x * From).word[0]), to + x * To);
    }
    if (narrow) std::memcpy(destination.row(y), padded_destination, width * To);
  }
}

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
