// Cuts readbacks into parts: rows as they are, or the tiles that differ from what the client already has.
#pragma once

#include <optional>

#include "proto/engine.h"
#include "proto/stream.h"
#include "proto/tile_codec.h"
#include "server/session/outgoing_message.h"

namespace telegl::server {

// What a client's link calls for.
struct PartEncoding {
  bool zstd = false;
  bool tiles = false;
  size_t part_bytes = wire::max_part_bytes;
  uint64_t link_speed = 0;
};

class PartCutter {
 public:
  // Puts the next part of `pixels` in `frame`, and returns whether that was the last. Until then every call
  // is for the same readback.
  bool cut(const wire::Readback& pixels, const PartEncoding& encoding, OutgoingMessage& frame);

 private:
  struct Canvas {
    uint64_t series = 0;
    wire::ImageShape shape;
    std::shared_ptr<const std::byte[]> rows;
    uint64_t last_use = 0;
  };

  bool cut_rows(const wire::Readback& pixels, size_t part_bytes, OutgoingMessage& frame);
  void begin_tiles(const wire::Readback& pixels, v1::Tiles& tiles);
  bool cut_tiles(const wire::Readback& pixels, OutgoingMessage& frame);

  int32_t rows_taken_ = 0;
  std::optional<wire::TileEncoder> encoder_;
  std::array<Canvas, wire::canvas_count> canvases_;
  size_t canvas_ = 0;  // The one that the encoder works against.
  uint64_t uses_ = 0;
};

void set_region(v1::ReadbackPart& part, const wire::Region& region);
void add_changes(v1::ReadbackPart& part, std::span<const wire::Region> changes);

}  // namespace telegl::server
