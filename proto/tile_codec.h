// Sends an image as the tiles in which it differs from an earlier one, filtered so that zstd does well.
#pragma once

#include <string>
#include <vector>

#include "proto/objects.h"

namespace telegl::wire {

// An image as columns of 1 to 4 bytes. What is left over at the end of a row is padding, and is not sent.
struct ImageShape {
  size_t row_bytes = 0;
  int32_t rows = 0;
  int32_t unit = 1;

  int32_t columns() const { return static_cast<int32_t>(row_bytes / unit); }
  size_t bytes() const { return row_bytes * rows; }
  bool operator==(const ImageShape&) const = default;
};

// Each rectangle in turn is a plane for each byte of a column. A plane holds differences from the row before,
// and of three or four planes the first and third also have the second taken away. Grey then fills one plane.
struct TilePart {
  std::vector<Region> rectangles;
  std::string data;
};

class TileEncoder {
 public:
  // Both images outlive it. A null `previous` is all zeros.
  TileEncoder(const ImageShape& shape, const std::byte* image, const std::byte* previous)
      : shape_(shape), image_(image), previous_(previous) {}

  bool done() const { return next_.y >= shape_.rows; }
  // It holds no more than distant_part_bytes.
  TilePart next_part();

 private:
  bool differs(const Region& tile) const;

  ImageShape shape_;
  const std::byte* image_;
  const std::byte* previous_;
  Region next_;  // Only its corner counts.
};

// Parts are applied in order, to a copy of the previous image. Throws ProtocolError.
void apply_tiles(const ImageShape& shape, std::span<const Region> rectangles, Bytes data, std::byte* image);

}  // namespace telegl::wire
