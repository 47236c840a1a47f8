// What the state machine knows of a framebuffer: its size, its buffers, and handles to their pixels.
#pragma once

#include <GL/gl.h>

#include <array>
#include <memory>
#include <vector>

#include "render-core/maths/rect.h"
#include "render-core/state/images/pixel_format.h"
#include "render-core/state/pipeline/color_buffers.h"

namespace telegl::state {

class Renderer;
struct Texture;

// Pixels that a Renderer has allocated, in one layer or several. Only it can see inside.
class Storage {
 public:
  virtual ~Storage() = default;
};

// In the order of wire::Colors.
enum class SurfaceColors : uint8_t { rgb8, rgb565, rgb10, rgb16, rgb16f };

// The buffers that a surface has.
struct FramebufferConfig {
  bool double_buffered = false;
  bool alpha = false;
  bool depth = false;
  bool stencil = false;
  bool accumulation = false;
  bool multisampled = false;
  bool color_index = false;
  SurfaceColors colors = SurfaceColors::rgb8;
  bool srgb = false;

  // From the wire's description, which this layer may not name.
  static FramebufferConfig from(const auto& config) {
    return {config.double_buffered,
            config.alpha_bits > 0,
            config.depth_bits > 0,
            config.stencil_bits > 0,
            config.accum_bits > 0,
            config.samples > 1,
            config.index_bits > 0,
            static_cast<SurfaceColors>(config.colors),
            config.srgb};
  }
};

// One buffer of a framebuffer. Depth and stencil may be the two aspects of one image.
struct Attachment {
  PixelFormat format;                // Always linear, since reads and copies leave sRGB as it is.
  std::shared_ptr<Storage> storage;  // Null in the shim.
  Point origin;                      // Of the framebuffer in the storage: inside a texture's border.
  int layer = 0;                     // The first. A multisampled buffer has a layer for each sample.
  ColorSpace encoding = ColorSpace::linear;
  int layers = 0;  // Of a whole array, volume or cube. The framebuffer may have fewer.
  std::vector<std::shared_ptr<Storage>> faces;  // Of such a cube. `storage` is the first.

  bool exists() const { return format.bits != 0; }
  // One of its `layers`, as a buffer of its own.
  Attachment at_layer(int index, int samples) const;
};

// The 32 names that GL has set aside, of which limits::color_attachments are places in a framebuffer object.
constexpr bool is_color_attachment(GLenum name) { return name - GL_COLOR_ATTACHMENT0 < 32; }

// What glCheckFramebufferStatus says, and why.
struct Completeness {
  GLenum status = GL_FRAMEBUFFER_COMPLETE;
  const char* reason = "";
};

struct Framebuffer {
  // A surface's framebuffer, with storage from `renderer`.
  static Framebuffer for_surface(const FramebufferConfig& config, Size size, Renderer& renderer);

  FramebufferConfig config;
  Size size;
  Completeness completeness;
  bool is_object = false;
  int layers = 0;  // Zero unless it is layered, and then the fewest that any of its buffers has.
  // On a single-buffered surface the back is the same as the front.
  std::array<Attachment, limits::color_attachments> colors;
  Attachment depth;
  Attachment stencil;
  Attachment accumulation;
  std::weak_ptr<Texture> texture;  // The last to which a surface's colours were bound.

  Rect bounds() const { return {{}, size}; }
  // The buffer that `choice` reads. It does not exist if there is none.
  const Attachment& first_of(ColorBuffers choice) const;
  int samples() const { return config.multisampled ? limits::samples : 1; }
  // One of its `layers`, as a framebuffer that is not layered.
  Framebuffer at_layer(int index) const;
  // Whether every colour buffer is normalized, which is when GL_FIXED_ONLY clamps.
  bool has_fixed_point_colors() const;
};

}  // namespace telegl::state
