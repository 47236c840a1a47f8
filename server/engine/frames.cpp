#include "server/engine/frames.h"

#include <utility>

#include "render-core/threads/thread_pool.h"

namespace telegl {
namespace {

// By wire::FrameFormat.
constexpr PixelFormat pixel_formats[] = {
    {.base = BaseFormat::rgba, .bits = 32, .fields = {{{16, 8}, {8, 8}, {0, 8}, {24, 8}}}},
    formats::rgba8,
    {.base = BaseFormat::rgb, .bits = 24, .fields = {{{0, 8}, {8, 8}, {16, 8}}}},
    {.base = BaseFormat::rgb, .bits = 16, .fields = {{{11, 5}, {5, 6}, {0, 5}}}},
    {BaseFormat::color_index, NumericClass::unsigned_integer, 8, {{{0, 8}}}},
    {.base = BaseFormat::rgba, .bits = 32, .fields = {{{20, 10}, {10, 10}, {0, 10}, {30, 2}}}},
    packed_format(BaseFormat::rgba, {10, 10, 10, 2}),
};

// Fewer are converted before another thread could arrive.
constexpr int64_t fewest_pixels_to_share = 1 << 17;

// From the top down, with runs that lie on one another joined.
std::vector<wire::Region> frame_regions(std::span<const Rect> runs, int height) {
  std::vector<wire::Region> regions;
  for (const Rect& run : runs) {
    const wire::Region region{run.left(), height - static_cast<int>(run.top()), run.size.width,
                              run.size.height};
    wire::Region* below = regions.empty() ? nullptr : &regions.back();
    if (below && below->x == region.x && below->width == region.width && below->y == region.y + region.height)
      *below = {region.x, region.y, region.width, region.height + below->height};
    else
      regions.push_back(region);
  }
  return regions;
}

}  // namespace

wire::Readback FrameMaker::make(const ConstImageView& colors, const SolidTiles& solid,
                                const wire::Presentation& wanted, wire::Replies& replies,
                                ThreadPool& threads) {
  if (colors.format.is_color() == (wanted.format == wire::FrameFormat::index8))
    throw wire::ProtocolError("a frame holds colour indices if and only if its surface does");
  if (colors.size.empty()) return {};
  const auto [width, height] = colors.size;
  const PixelFormat& pixel = pixel_formats[static_cast<size_t>(wanted.format)];
  const size_t row_bytes = wire::frame_row_bytes(wanted.format, width);
  wire::Readback frame{
      {0, 0, width, height}, row_bytes, nullptr, pixel.bytes(), uint64_t{wanted.surface} << 32};

  std::vector<Rect> runs{colors.bounds()};
  std::shared_ptr<std::byte[]> rows = replies.reply_buffer(row_bytes * height);
  if (!rows) forget_frames();  // The client may have offered a buffer, and will assume that it was filled.
  if (rows) {
    notice_changes(solid, colors.size, wanted.format);
    frame.changes = frame_regions(changed_within(1), height);
    if (wanted.age != 0) runs = changed_within(wanted.age);
  } else if (row_bytes == pixel.row_bytes(width)) {
    rows = std::make_unique_for_overwrite<std::byte[]>(row_bytes * height);
  } else {
    rows = std::make_unique<std::byte[]>(row_bytes *
                                         height);  // Or the padding would show what the memory last held.
  }

  const ImageView view =
      ImageView{rows.get(), static_cast<ptrdiff_t>(row_bytes), colors.size, pixel}.flipped();
  const auto convert = [&](int index) {
    transfer(colors.crop(runs[index]), view.crop(runs[index]), {}, threads);
  };
  int64_t area = 0;
  for (const Rect& run : runs) area += run.size.area();
  threads.for_each(area >= fewest_pixels_to_share, runs.size(), convert);
  frame.rows = std::move(rows);
  return frame;
}

void FrameMaker::notice_changes(const SolidTiles& solid, Size size, wire::FrameFormat format) {
  const Size grid = Bins::tiles_of(Box::of({{}, size})).size;
  const bool is_tracked = solid.grid() == grid;  // Only pixels of 32 bits are.
  if (std::exchange(size_, size) != size) tiles_.clear();
  if (std::exchange(format_, format) != format) tiles_.clear();
  tiles_.resize(grid.area());
  for (int index = 0; Tile & tile : tiles_) {
    const std::optional<uint32_t> color =
        is_tracked ? solid.value({index % grid.width, index / grid.width}) : std::nullopt;
    tile = {color, color && color == tile.color ? std::min(tile.age, UINT32_MAX - 1) + 1 : 0};
    ++index;
  }
}

std::vector<Rect> FrameMaker::changed_within(uint32_t frames) const {
  std::vector<Rect> runs;
  const Tile* tile = tiles_.data();
  for (int y = 0; y < size_.height; y += tile_size) {
    for (int x = 0; x < size_.width; x += tile_size) {
      if (tile++->age >= frames) continue;
      const Rect box = Rect{{x, y}, {tile_size, tile_size}}.intersection({{}, size_});
      if (!runs.empty() && runs.back().bottom() == y && runs.back().right() == x)
        runs.back().size.width += box.size.width;
      else
        runs.push_back(box);
    }
  }
  return runs;
}

}  // namespace telegl
