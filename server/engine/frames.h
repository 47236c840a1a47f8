// Turns a surface's colour buffer into frames.
#pragma once

#include <optional>

#include "proto/engine.h"
#include "render-core/primitives/solid_tiles.h"
#include "render-core/transfer/transfer.h"

namespace telegl {

// In the client's reply buffer, a tile that has held one colour since that was last filled is left alone.
class FrameMaker {
 public:
  // Converts and flips in one pass. Throws wire::ProtocolError if the format does not suit `colors`.
  wire::Readback make(const ConstImageView& colors, const SolidTiles& solid, const wire::Presentation& wanted,
                      wire::Replies& replies, ThreadPool& threads);

  // The next frames assume nothing of what the client holds.
  void forget_frames() { tiles_.clear(); }

  // By the frames of a window: one that is being made, one on its way, and the one that it is compared with.
  static size_t most_bytes_held(Size size) { return 3 * sizeof(uint32_t) * size.area(); }

 private:
  struct Tile {
    std::optional<uint32_t> color;
    uint32_t age = 0;  // For how many frames it has been as it is now, this one aside.
  };

  void notice_changes(const SolidTiles& solid, Size size, wire::FrameFormat format);
  // Runs of the tiles that have changed in the last `frames` frames.
  std::vector<Rect> changed_within(uint32_t frames) const;

  Size size_;
  wire::FrameFormat format_{};
  std::vector<Tile> tiles_;
};

}  // namespace telegl
