// A glClear, which each tile carries out in its turn, just before it draws over the result.
#pragma once

#include "render-core/primitives/render_target.h"

namespace telegl {

struct Clear {
  // Sets the bits of `mask` in every pixel. Buffers that share their memory are cleared together.
  void add(const RenderTarget& buffer, int samples, PixelBits value, PixelBits mask);
  // `part` lies within the area, and within one tile.
  void run(Box part) const;

  struct Fill {
    RenderTarget buffer;
    int samples;
    PixelBits value;
    PixelBits mask;
  };

  Box area;
  std::array<Fill, limits::draw_buffers + 3> fills;  // Colours, depth, stencil and accumulation.
  size_t count = 0;
};

}  // namespace telegl
