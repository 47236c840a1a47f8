// Turns the state machine's handles to storage into views of pixels.
#pragma once

#include "render-core/pixels/image.h"
#include "render-core/state/context.h"

namespace telegl {

struct ImageStorage final : state::Storage {
  ImageStorage(Size size, const PixelFormat& format) : image(size, format) {}
  Image image;
};

// Every Storage that the render core is handed is one that it allocated.
inline ImageView view_of(const std::shared_ptr<state::Storage>& storage) {
  return static_cast<ImageStorage&>(*storage).image.view();
}

// The buffer that a transfer of this `kind` of pixels reads.
ImageView source_buffer(const state::Context& gl, BaseFormat kind);

// The colour buffers that drawing goes to: none, one or two.
struct DrawBuffers {
  std::array<ImageView, 2> views;
  size_t count = 0;

  const ImageView* begin() const { return views.data(); }
  const ImageView* end() const { return views.data() + count; }
};
DrawBuffers draw_buffers(const state::Context& gl);

// A colour buffer's pixel, and the bits of it that glColorMask lets through.
uint32_t pack_color(const Color& color);
uint32_t color_write_mask(const state::Context& gl);

}  // namespace telegl
