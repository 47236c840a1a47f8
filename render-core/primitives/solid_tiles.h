// Which tiles of a buffer are known to hold one value all over. Clearing them to it again costs nothing, and
// nor does showing them again.
#pragma once

#include <optional>
#include <vector>

#include "render-core/primitives/bins.h"

namespace telegl {

// For pixels of 32 bits, in all the samples of an image's first layer. Threads may work on different tiles.
class SolidTiles {
 public:
  // The bits that are the same in every pixel, and what they are.
  struct Bits {
    uint32_t known = ~0u;
    uint32_t value = 0;
  };

  // Of an image of zeros.
  explicit SolidTiles(Size size)
      : size_(size),
        grid_{(size.width + tile_size - 1) / tile_size, (size.height + tile_size - 1) / tile_size},
        tiles_(grid_.area()) {}

  Size grid() const { return grid_; }
  std::optional<uint32_t> value(Point tile) const {
    const Bits bits = tiles_[index(tile)];
    return bits.known == ~0u ? std::optional(bits.value) : std::nullopt;
  }

  // Takes note that `wanted` is being written to a part of one tile. Returns what that takes: nothing if it
  // is there already, and more bits than were asked for if that spares reading the pixels.
  Bits fill(Box part, Bits wanted) {
    const Point tile = Bins::tiles_of(part).origin;
    Bits& bits = tiles_[index(tile)];
    if ((wanted.known & (~bits.known | (bits.value ^ wanted.value))) == 0) return {0, 0};
    const Bits merged{bits.known | wanted.known,
                      (bits.value & ~wanted.known) | (wanted.value & wanted.known)};
    const bool is_whole = part.rect() == Bins::box_of_tile(tile).rect().intersection({{}, size_});
    bits = is_whole ? merged : Bits{bits.known & ~wanted.known, bits.value};
    return merged;
  }

  void invalidate(Point tile, uint32_t changed) {
    if (uint32_t& known = tiles_[index(tile)].known; known & changed) known &= ~changed;
  }
  void invalidate_all() { std::ranges::fill(tiles_, Bits{0, 0}); }

 private:
  size_t index(Point tile) const { return tile.y * grid_.width + tile.x; }

  Size size_;
  Size grid_;
  std::vector<Bits> tiles_;
};

}  // namespace telegl
