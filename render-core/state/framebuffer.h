// What the state machine knows of a surface: its size, its buffers, and handles to their pixels.
#pragma once

#include <GL/gl.h>

#include <memory>

#include "render-core/state/pixel_format.h"
#include "render-core/state/rect.h"

namespace telegl::state {

// Pixels that a Renderer has allocated. Only it can see inside.
class Storage {
 public:
  virtual ~Storage() = default;
};

struct FramebufferConfig {
  bool double_buffered = false;
  bool alpha = false;
  bool depth = false;
  bool stencil = false;

  // From the wire's description, which this layer may not name.
  static FramebufferConfig from(const auto& config) {
    return {config.double_buffered, config.alpha_bits > 0, config.depth_bits > 0, config.stencil_bits > 0};
  }
  const PixelFormat& color_format() const { return alpha ? formats::rgba8 : formats::rgb8; }
};

// A choice of colour buffers, as glDrawBuffer and glReadBuffer make it.
struct ColorBuffers {
  GLenum name = GL_FRONT;  // As the program gave it, for queries.
  bool front = true;
  bool back = false;
};

struct Framebuffer {
  FramebufferConfig config;
  Size size;
  bool exists = true;  // False for the stand-in that a context without surfaces has.
  std::shared_ptr<Storage> front;
  std::shared_ptr<Storage> back;  // The same as the front, if there is only one.
  std::shared_ptr<Storage> depth_stencil;

  Rect bounds() const { return {{}, size}; }
};

}  // namespace telegl::state
