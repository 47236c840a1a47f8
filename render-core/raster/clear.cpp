#include "render-core/raster/clear.h"

#include "render-core/pixels/fill.h"

namespace telegl {

void Clear::add(const RenderTarget& buffer, int samples, PixelBits value, PixelBits mask) {
  if (mask == 0) return;
  if (count == 0 || fills[count - 1].buffer.view.data != buffer.view.data)
    fills.at(count++) = {buffer, samples, 0, 0};
  fills[count - 1].value |= value & mask;
  fills[count - 1].mask |= mask;
}

void Clear::run(Box part) const {
  for (const Fill& each : std::span(fills.data(), count)) {
    PixelBits value = each.value, mask = each.mask;
    if (SolidTiles* tiles = each.buffer.solid_tiles) {
      const auto needed = tiles->fill(part, {static_cast<uint32_t>(mask), static_cast<uint32_t>(value)});
      if (needed.known == 0) continue;
      value = needed.value, mask = needed.known;
    }
    for (int sample = 0; sample < each.samples; ++sample)
      fill(each.buffer.sample(sample).crop(part.rect()), value, mask);
  }
}

}  // namespace telegl
