#include "render-core/raster/clear.h"

#include "render-core/pixels/fill.h"

namespace telegl {
namespace {

template <class Pixel>
void fill_pixels(const ImageView& image, uint64_t value, uint64_t mask) {
  for (int y = 0; y < image.size.height; ++y) {
    for (Pixel& pixel : std::span(reinterpret_cast<Pixel*>(image.row(y)), image.size.width))
      pixel = static_cast<Pixel>((pixel & ~mask) | value);
  }
}

}  // namespace

void Clear::add(const RenderTarget& buffer, int samples, uint64_t value, uint64_t mask) {
  if (mask == 0) return;
  if (count == 0 || fills[count - 1].buffer.view.data != buffer.view.data)
    fills.at(count++) = {buffer, samples, 0, 0};
  fills[count - 1].value |= value & mask;
  fills[count - 1].mask |= mask;
}

void Clear::run(Box part) const {
  for (const auto& [buffer, samples, value, mask] : std::span(fills.data(), count)) {
    SolidTiles::Bits word{static_cast<uint32_t>(mask), static_cast<uint32_t>(value)};
    if (buffer.solid_tiles) word = buffer.solid_tiles->fill(part, word);
    if (word.known == 0 && buffer.solid_tiles) continue;
    for (int sample = 0; sample < samples; ++sample) {
      const ImageView pixels = buffer.sample(sample).crop(part.rect());
      switch (pixels.format.bytes()) {
        case 1: fill_pixels<uint8_t>(pixels, value, mask); break;
        case 2: fill_pixels<uint16_t>(pixels, value, mask); break;
        case 4: fill(pixels, word.value, word.known); break;
        default: fill_pixels<uint64_t>(pixels, value, mask);
      }
    }
  }
}

}  // namespace telegl
