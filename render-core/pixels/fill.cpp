#include "render-core/pixels/fill.h"

#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "render-core/pixels/fill.cpp"
#include <hwy/foreach_target.h>

#include "render-core/pixels/pixel_words-inl.h"

HWY_BEFORE_NAMESPACE();
namespace telegl::HWY_NAMESPACE {
namespace {

// A vector full of copies of one pixel.
template <class Pixel>
HWY_INLINE Words repeated(Pixel pixel) {
  if constexpr (sizeof pixel <= 4) {
    return hn::Set(words, pixel * (~0U / static_cast<Pixel>(~0U)));
  } else {
    alignas(16) uint32_t block[4];
    for (size_t word = 0; word < 4; ++word)
      block[word] = static_cast<uint32_t>(pixel >> 4 * word % sizeof pixel * 8);
    return hn::LoadDup128(words, block);
  }
}

template <class Pixel>
class MaskedWriter {
 public:
  HWY_INLINE explicit MaskedWriter(PixelBits mask)
      : mask_(static_cast<Pixel>(mask)), masks_(repeated(mask_)) {}

  HWY_INLINE void write(Words pixels, std::byte* to) const {
    if (mask_ != static_cast<Pixel>(~Pixel{}))
      pixels = (pixels & masks_) | hn::AndNot(masks_, load_pixels<4>(to).word[0]);
    store_pixels<4>({pixels}, to);
  }

  HWY_INLINE void write(Pixel value, std::byte* to) const {
    Pixel pixel;
    std::memcpy(&pixel, to, sizeof pixel);
    pixel = static_cast<Pixel>((value & mask_) | (pixel & ~mask_));
    std::memcpy(to, &pixel, sizeof pixel);
  }

 private:
  Pixel mask_;
  Words masks_;
};

template <class Pixel>
void fill_rows(const ImageView& image, PixelBits value, PixelBits mask) {
  const MaskedWriter<Pixel> writer(mask);
  const auto pixel = static_cast<Pixel>(value);
  const Words pixels = repeated(pixel);
  const size_t end = sizeof(Pixel) * image.size.width;
  for (int y = 0; y < image.size.height; ++y) {
    std::byte* row = image.row(y);
    size_t at = 0;
    for (; at + 4 * lanes <= end; at += 4 * lanes) writer.write(pixels, row + at);
    for (; at < end; at += sizeof(Pixel)) writer.write(pixel, row + at);
  }
}

template <class Pixel>
void merge_rows(const ConstImageView& source, const ImageView& destination, PixelBits mask) {
  const MaskedWriter<Pixel> writer(mask);
  const size_t end = sizeof(Pixel) * destination.size.width;
  for (int y = 0; y < destination.size.height; ++y) {
    const std::byte* from = source.row(y);
    std::byte* to = destination.row(y);
    size_t at = 0;
    for (; at + 4 * lanes <= end; at += 4 * lanes) writer.write(load_pixels<4>(from + at).word[0], to + at);
    for (; at < end; at += sizeof(Pixel)) {
      Pixel pixel;
      std::memcpy(&pixel, from + at, sizeof pixel);
      writer.write(pixel, to + at);
    }
  }
}

void fill_image(const ImageView& image, PixelBits value, PixelBits mask) {
  switch (image.format.bytes()) {
    case 1: return fill_rows<uint8_t>(image, value, mask);
    case 2: return fill_rows<uint16_t>(image, value, mask);
    case 4: return fill_rows<uint32_t>(image, value, mask);
    case 8: return fill_rows<uint64_t>(image, value, mask);
    default: return fill_rows<PixelBits>(image, value, mask);
  }
}

void merge_image(const ConstImageView& source, const ImageView& destination, PixelBits mask) {
  switch (destination.format.bytes()) {
    case 1: return merge_rows<uint8_t>(source, destination, mask);
    case 2: return merge_rows<uint16_t>(source, destination, mask);
    case 4: return merge_rows<uint32_t>(source, destination, mask);
    case 8: return merge_rows<uint64_t>(source, destination, mask);
    default: return merge_rows<PixelBits>(source, destination, mask);
  }
}

}  // namespace
}  // namespace telegl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace telegl {

HWY_EXPORT(fill_image);
HWY_EXPORT(merge_image);

void fill(const ImageView& image, PixelBits value, PixelBits mask) {
  if (mask != 0 && !image.size.empty()) HWY_DYNAMIC_DISPATCH(fill_image)(image, value, mask);
}

void merge(const ConstImageView& source, const ImageView& destination, PixelBits mask) {
  if (mask != 0 && !destination.size.empty()) HWY_DYNAMIC_DISPATCH(merge_image)(source, destination, mask);
}

}  // namespace telegl
#endif
