#include "server/session/part_cutter.h"

#include "proto/compression.h"

namespace telegl::server {
namespace {

// A smaller image is not worth the place of a canvas.
constexpr size_t min_canvas_bytes = 8 << 10;

wire::ImageShape shape_of(const wire::Readback& pixels) {
  const bool has_columns = pixels.pixel_bytes >= 1 && pixels.pixel_bytes <= 4;
  return {pixels.row_bytes, pixels.region.height, has_columns ? static_cast<int32_t>(pixels.pixel_bytes) : 1};
}

}  // namespace

void set_region(v1::ReadbackPart& part, const wire::Region& region) {
  part.set_x(region.x);
  part.set_y(region.y);
  part.set_width(region.width);
  part.set_height(region.height);
}

void add_changes(v1::ReadbackPart& part, std::span<const wire::Region> changes) {
  for (const auto& [x, y, width, height] : changes)
    for (const int32_t number : {x, y, width, height}) part.add_changes(number);
}

bool PartCutter::cut(const wire::Readback& pixels, const PartEncoding& encoding, OutgoingMessage& frame) {
  const size_t bytes = shape_of(pixels).bytes();
  if (!encoder_ && rows_taken_ == 0 && encoding.tiles && bytes >= min_canvas_bytes &&
      bytes <= wire::max_canvas_bytes)
    begin_tiles(pixels, *frame.message.mutable_readback()->mutable_tiles());
  const bool is_last = encoder_ ? cut_tiles(pixels, frame) : cut_rows(pixels, encoding.part_bytes, frame);
  if (auto compressed = encoding.zstd ? wire::compress(frame.data, encoding.link_speed) : std::nullopt) {
    frame.message.set_decompressed_size(frame.data.size());
    frame.set_data(std::move(*compressed));
  }
  return is_last;
}

bool PartCutter::cut_rows(const wire::Readback& pixels, size_t part_bytes, OutgoingMessage& frame) {
  const wire::Region& region = pixels.region;
  const auto fitting = static_cast<int32_t>(std::max<size_t>(part_bytes / pixels.row_bytes, 1));
  const int32_t height = std::min(region.height - rows_taken_, fitting);
  set_region(*frame.message.mutable_readback(), {region.x, region.y + rows_taken_, region.width, height});
  frame.data = {pixels.rows.get() + rows_taken_ * pixels.row_bytes, height * pixels.row_bytes};
  frame.owner = pixels.rows;
  rows_taken_ = (rows_taken_ + height) % region.height;
  return rows_taken_ == 0;
}

void PartCutter::begin_tiles(const wire::Readback& pixels, v1::Tiles& tiles) {
  const wire::ImageShape shape = shape_of(pixels);
  auto canvas = std::ranges::find_if(
      canvases_, [&](const Canvas& old) { return old.series == pixels.series && old.shape == shape; });
  if (canvas == canvases_.end()) {
    canvas = std::ranges::min_element(canvases_, {}, &Canvas::last_use);
    *canvas = {pixels.series, shape};
    tiles.set_fresh(true);
    tiles.set_row_bytes(shape.row_bytes);
    tiles.set_unit(shape.unit);
  }
  canvas->last_use = ++uses_;
  canvas_ = canvas - canvases_.begin();
  encoder_.emplace(shape, pixels.rows.get(), canvas->rows.get());
}

bool PartCutter::cut_tiles(const wire::Readback& pixels, OutgoingMessage& frame) {
  wire::TilePart tiles = encoder_->next_part();
  v1::ReadbackPart& part = *frame.message.mutable_readback();
  set_region(part, pixels.region);
  add_changes(part, tiles.rectangles);
  part.mutable_tiles()->set_canvas(canvas_);
  part.mutable_tiles()->set_last(encoder_->done());
  frame.set_data(std::move(tiles.data));
  if (!encoder_->done()) return false;
  encoder_.reset();
  canvases_[canvas_].rows = pixels.rows;
  return true;
}

}  // namespace telegl::server
