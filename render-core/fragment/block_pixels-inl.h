// Loads and stores a block of one sample of a buffer, whatever the size of its pixels.

// Highway includes this once for each target.
#if defined(TELEGL_BLOCK_PIXELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TELEGL_BLOCK_PIXELS_INL_H
#undef TELEGL_BLOCK_PIXELS_INL_H
#else
#define TELEGL_BLOCK_PIXELS_INL_H
#endif

#include "render-core/fragment/blocks-inl.h"
#include "render-core/pixels/pixel_words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {

template <size_t Bytes>
class BlockPixels {
 public:
  HWY_INLINE BlockPixels(const RenderTarget& buffer, const Block& block, int sample)
      : first_(buffer.view.row(block.y) + Bytes * block.x + sample * buffer.sample_stride),
        stride_(buffer.view.stride) {}

  HWY_INLINE Pixels<Bytes> load() const {
    if constexpr (Bytes < 4) {
      std::byte rows[lanes * Bytes];
      for (size_t lane = 0; lane < lanes; lane += block_width)
        std::memcpy(rows + lane * Bytes, at(lane), block_width * Bytes);
      return load_pixels<Bytes>(rows);
    } else if constexpr (Bytes == 4) {
      return {load_block([this](size_t row) INLINED { return at(row * block_width); })};
    } else if constexpr (Bytes == 8) {
      const Words left = load_segments([this](size_t segment) INLINED { return at(4 * segment); });
      const Words right = load_segments([this](size_t segment) INLINED { return at(4 * segment + 2); });
      const Words even = hn::InterleaveLower(words, left, right),
                  odd = hn::InterleaveUpper(words, left, right);
      return {hn::InterleaveLower(words, even, odd), hn::InterleaveUpper(words, even, odd)};
    } else {
      const Floats4 loaded = load_tuples([this](size_t lane) INLINED { return at(lane); });
      return {as_words(loaded.x), as_words(loaded.y), as_words(loaded.z), as_words(loaded.w)};
    }
  }

  HWY_INLINE void store(const Pixels<Bytes>& pixels) const {
    const Words* word = pixels.word;
    if constexpr (Bytes < 4) {
      std::byte rows[lanes * Bytes];
      store_pixels(pixels, rows);
      for (size_t lane = 0; lane < lanes; lane += block_width)
        std::memcpy(at(lane), rows + lane * Bytes, block_width * Bytes);
    } else if constexpr (Bytes == 4) {
      store_block(word[0], [this](size_t row) INLINED { return at(row * block_width); });
    } else if constexpr (Bytes == 8) {
      store_segments(hn::InterleaveLower(words, word[0], word[1]),
                     [this](size_t segment) INLINED { return at(4 * segment); });
      store_segments(hn::InterleaveUpper(words, word[0], word[1]),
                     [this](size_t segment) INLINED { return at(4 * segment + 2); });
    } else {
      store_tuples({as_floats(word[0]), as_floats(word[1]), as_floats(word[2]), as_floats(word[3])},
                   [this](size_t lane) INLINED { return at(lane); });
    }
  }

 private:
  HWY_INLINE std::byte* at(size_t lane) const {
    return first_ + row_of(lane) * stride_ + column_of(lane) * Bytes;
  }

  std::byte* first_;
  ptrdiff_t stride_;
};

}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
