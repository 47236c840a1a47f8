// What stands behind the state machine. Every argument has been validated by the time it gets here.
#pragma once

#include "render-core/state/client_image.h"
#include "render-core/state/texture.h"

namespace telegl::state {

struct Context;

struct ClearedBuffers {
  bool color = false;
  bool depth = false;
  bool stencil = false;
};

// As it stands it does nothing, which is what the shim needs. Any function may throw std::bad_alloc.
class Renderer {
 public:
  virtual ~Renderer() = default;

  // Zeroed.
  virtual std::shared_ptr<Storage> allocate(Size, const PixelFormat&) { return nullptr; }

  virtual void clear(const Context&, ClearedBuffers) {}

  // At the raster position, which is valid.
  virtual void draw_pixels(const Context&, const ImageLayout&, Pixels) {}
  virtual void copy_pixels(const Context&, const Rect& /*source*/, BaseFormat) {}
  virtual void read_pixels(const Context&, const Rect& /*source*/, const PixelFormat&) {}

  // Offsets are those of TextureImage::bounds().
  virtual void write_texture(const Context&, const ImageLayout&, Pixels, const TextureImage&,
                             Point /*offset*/) {}
  virtual void copy_to_texture(const Context&, const Rect& /*source*/, const TextureImage&,
                               Point /*offset*/) {}
  virtual void read_texture(const TextureImage&, const PixelFormat&) {}

  // Completes all that has been asked for.
  virtual void finish() {}
};

}  // namespace telegl::state
