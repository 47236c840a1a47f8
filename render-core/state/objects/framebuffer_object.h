// Framebuffer objects, renderbuffers, and what a context draws to and reads (OpenGL 3.0 §4.4).
#pragma once

#include <array>
#include <memory>

#include "render-core/state/api/object_id.h"
#include "render-core/state/api/profile.h"
#include "render-core/state/objects/framebuffer.h"
#include "render-core/state/objects/texture.h"

namespace telegl::state {

struct Renderbuffer {
  uint32_t name = 0;
  ObjectId id = 0;
  GLenum internal_format = GL_RGBA;
  Size size;
  bool multisampled = false;
  PixelFormat format;
  std::shared_ptr<Storage> storage;
  uint32_t shared_image = 0;  // These two are as a texture's image has them.
  int first_layer = 0;
};

// It names an image and does not hold it, so it follows a redefinition. At most one object is set.
struct AttachmentPoint {
  std::shared_ptr<Renderbuffer> renderbuffer;
  std::shared_ptr<Texture> texture;
  int face = 0;
  int level = 0;
  int layer = 0;
  bool is_layered = false;  // It names every layer of the level, or every face.

  bool is_used() const { return renderbuffer || texture; }
  // Of the image, for a point that is used.
  const PixelFormat& format() const;
  bool operator==(const AttachmentPoint&) const = default;
};

struct FramebufferObject {
  // Places in `points`, after the colours.
  static constexpr size_t depth = limits::color_attachments;
  static constexpr size_t stencil = depth + 1;

  // With the images that its points name now. It has no buffers unless it is complete by the profile's rules.
  Framebuffer describe(const Profile& profile) const;

  uint32_t name = 0;
  ObjectId id = 0;
  std::array<AttachmentPoint, stencil + 1> points;
  ColorBuffers draw_buffers{GL_COLOR_ATTACHMENT0, 1};
  ColorBuffers read_buffer{GL_COLOR_ATTACHMENT0, 1};
};

// What a context has for drawing, or for reading.
struct FramebufferBinding {
  std::shared_ptr<Framebuffer> surface;  // Never null.
  ColorBuffers surface_choice;
  std::shared_ptr<FramebufferObject> object;                                   // It hides the surface.
  std::shared_ptr<Framebuffer> description = std::make_shared<Framebuffer>();  // Of the object.

  uint32_t name() const { return object ? object->name : 0; }
};

// The bits of red, green, blue, alpha, depth and stencil, as queries about an image report them.
std::array<int, 6> component_sizes(const PixelFormat& format);

}  // namespace telegl::state
