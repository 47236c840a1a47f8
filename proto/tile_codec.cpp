#include "proto/tile_codec.h"

#include <algorithm>
#include <cstring>

#include "proto/stream.h"

#define RESTRICT __restrict

namespace telegl::wire {
namespace {

// Smaller tiles follow a change more closely, and take more rectangles to describe.
constexpr int tile_side = 32;
constexpr int widest_rectangle = distant_part_bytes / (4 * tile_side);
constexpr size_t most_rectangles = 4096;

constexpr uint8_t zero_row[4 * widest_rectangle] = {};

template <int Unit>
constexpr bool loses_second(int plane) {
  return Unit >= 3 && plane % 2 == 0;
}

template <int Unit>
void filter_row(const uint8_t* RESTRICT row, const uint8_t* RESTRICT before, size_t width,
                uint8_t* RESTRICT planes, size_t plane_bytes) {
#pragma GCC ivdep
  for (size_t x = 0; x < width; ++x) {
    uint8_t change[4]{};
    for (int i = 0; i < Unit; ++i) change[i] = row[Unit * x + i] - before[Unit * x + i];
    for (int i = 0; i < Unit; ++i)
      planes[i * plane_bytes + x] = change[i] - (loses_second<Unit>(i) ? change[1] : 0);
  }
}

template <int Unit>
void unfilter_row(uint8_t* RESTRICT row, const uint8_t* RESTRICT before, size_t width,
                  const uint8_t* RESTRICT planes, size_t plane_bytes) {
  for (size_t x = 0; x < width; ++x) {
    uint8_t change[4]{};
    for (int i = 0; i < Unit; ++i) change[i] = planes[i * plane_bytes + x];
    for (int i = 0; i < Unit; ++i)
      row[Unit * x + i] = before[Unit * x + i] + change[i] + (loses_second<Unit>(i) ? change[1] : 0);
  }
}

constexpr decltype(&filter_row<1>) filters[] = {filter_row<1>, filter_row<2>, filter_row<3>, filter_row<4>};
constexpr decltype(&unfilter_row<1>) unfilters[] = {unfilter_row<1>, unfilter_row<2>, unfilter_row<3>,
                                                    unfilter_row<4>};

size_t area(const Region& region) { return static_cast<size_t>(region.width) * region.height; }

template <class Pixel, class Plane>
void for_each_row(const ImageShape& shape, const Region& region, Pixel* image, Plane* planes, auto convert) {
  for (int y = region.y; y < region.y + region.height; ++y, planes += region.width) {
    Pixel* row = image + y * shape.row_bytes + region.x * shape.unit;
    convert(row, y > 0 ? row - shape.row_bytes : zero_row, region.width, planes, area(region));
  }
}

}  // namespace

bool TileEncoder::differs(const Region& tile) const {
  for (int y = tile.y; y < tile.y + tile.height; ++y) {
    const size_t start = y * shape_.row_bytes + tile.x * shape_.unit;
    const void* old = previous_ ? static_cast<const void*>(previous_ + start) : zero_row;
    if (std::memcmp(image_ + start, old, tile.width * shape_.unit) != 0) return true;
  }
  return false;
}

TilePart TileEncoder::next_part() {
  TilePart part;
  size_t bytes = 0;
  while (!done() && bytes + 4 * tile_side * tile_side <= distant_part_bytes &&
         part.rectangles.size() < most_rectangles) {
    const Region tile{next_.x, next_.y, std::min(tile_side, shape_.columns() - next_.x),
                      std::min(tile_side, shape_.rows - next_.y)};
    next_.x += tile_side;
    if (next_.x >= shape_.columns()) next_ = {0, next_.y + tile_side};
    if (!differs(tile)) continue;
    bytes += area(tile) * shape_.unit;
    Region* last = part.rectangles.empty() ? nullptr : &part.rectangles.back();
    if (last && last->y == tile.y && last->x + last->width == tile.x && last->width < widest_rectangle)
      last->width += tile.width;
    else
      part.rectangles.push_back(tile);
  }

  part.data.resize(bytes);
  auto* planes = reinterpret_cast<uint8_t*>(part.data.data());
  for (const Region& rectangle : part.rectangles) {
    for_each_row(shape_, rectangle, reinterpret_cast<const uint8_t*>(image_), planes,
                 filters[shape_.unit - 1]);
    planes += area(rectangle) * shape_.unit;
  }
  return part;
}

void apply_tiles(const ImageShape& shape, std::span<const Region> rectangles, Bytes data, std::byte* image) {
  for (const Region& rectangle : rectangles) {
    const auto [x, y, width, height] = rectangle;
    if (std::min(x, y) < 0 || std::min(width, height) <= 0 || width > widest_rectangle ||
        width > shape.columns() - x || height > shape.rows - y)
      throw ProtocolError("a tile lies outside its image");
    if (area(rectangle) * shape.unit > data.size()) throw ProtocolError("tiles have too little data");
    for_each_row(shape, rectangle, reinterpret_cast<uint8_t*>(image),
                 reinterpret_cast<const uint8_t*>(data.data()), unfilters[shape.unit - 1]);
    data = data.subspan(area(rectangle) * shape.unit);
  }
  if (!data.empty()) throw ProtocolError("tiles have too much data");
}

}  // namespace telegl::wire
