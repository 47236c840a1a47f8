// A copy of one level of a cube, whose faces have borders from their neighbours. It lasts until a face
// changes.
#pragma once

#include "render-core/renderer/buffers.h"

namespace telegl {

class SeamlessCube {
 public:
  // Up to date, given that all drawing to the faces has been done. A cube that `is_about_to_change` is not
  // kept.
  static std::shared_ptr<const SeamlessCube> of(const state::Texture& cube, int level,
                                                bool is_about_to_change);

  // Of faces of that size, border aside.
  SeamlessCube(int side, const PixelFormat& format) : side_(side + 2), faces_({side_, 6 * side_}, format) {}

  // With its border.
  ConstImageView face(int index) const { return faces_.view().crop(bounds_of(index)); }

 private:
  // It tells one state of a face's texels from any other.
  struct Stamp {
    std::weak_ptr<state::Storage> storage;
    uint64_t drawn_in = 0;
    uint64_t writes = 0;
  };

  Rect bounds_of(int face) const { return {{0, face * side_}, {side_, side_}}; }
  bool is_copy_of(const state::Texture& cube, int level) const;
  void copy(const state::Texture& cube, int level);

  int side_;
  Image faces_;
  std::array<Stamp, 6> stamps_;
};

}  // namespace telegl
