// The pixels that primitives are drawn to.
#pragma once

#include "render-core/pixels/image_view.h"
#include "render-core/primitives/solid_tiles.h"

namespace telegl {

// A buffer that is drawn to. Its rows and columns go on to a multiple of 4.
struct RenderTarget {
  ImageView view;
  ptrdiff_t sample_stride = 0;
  SolidTiles* solid_tiles = nullptr;  // Null where nobody keeps track.

  bool exists() const { return view.data != nullptr; }
  bool has_bytes() const { return view.format == formats::rgba8 || view.format == formats::rgb8; }
  ImageView sample(int index) const {
    return {view.data + index * sample_stride, view.stride, view.size, view.format};
  }
};

}  // namespace telegl
