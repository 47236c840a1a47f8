#include "render-core/state/objects/framebuffer_object.h"

#include "render-core/state/api/es_names.h"

#include <algorithm>

namespace telegl::state {
namespace {

const TextureImage& image_of(const AttachmentPoint& point) {
  return point.texture->faces[point.face][point.level];
}

Size size_of(const AttachmentPoint& point) {
  return point.renderbuffer ? point.renderbuffer->size : image_of(point).inner_size();
}

// Drawing leaves a texture's border alone.
Attachment whole_image(const AttachmentPoint& point) {
  if (size_of(point).empty()) return {};
  if (point.renderbuffer) return {point.renderbuffer->format, point.renderbuffer->storage};
  const TextureImage& image = image_of(point);
  if (image.is_compressed() || point.layer >= image.inner_depth()) return {};
  return {image.format, image.storage, image.border, point.layer + image.depth_border};
}

// What a point gives to its `place` in a framebuffer. It does not exist if the image is unsuitable.
Attachment attached_buffer(const AttachmentPoint& point, size_t place) {
  Attachment buffer = whole_image(point);
  buffer.encoding = std::exchange(buffer.format.color_space, ColorSpace::linear);
  if (place < limits::color_attachments) return buffer.format.is_color() ? buffer : Attachment{};
  const bool for_stencil = place == FramebufferObject::stencil;
  if (buffer.format.is_depth_stencil())
    buffer.format = for_stencil ? buffer.format.stencil_aspect() : buffer.format.without_stencil();
  return buffer.format.base == (for_stencil ? BaseFormat::stencil : BaseFormat::depth) ? buffer
                                                                                       : Attachment{};
}

Framebuffer incomplete(GLenum status, const char* reason) {
  return {.completeness = {status, reason}, .is_object = true};
}

// The initial choice is excused, as it is from OpenGL 4.1: programs that draw only depths count on that.
bool lacks_chosen(const Framebuffer& framebuffer, ColorBuffers choice) {
  return choice.name != GL_COLOR_ATTACHMENT0 && choice.chosen != 0 && !framebuffer.first_of(choice).exists();
}

}  // namespace

const PixelFormat& AttachmentPoint::format() const {
  return texture ? image_of(*this).format : renderbuffer->format;
}

std::array<int, 6> component_sizes(const PixelFormat& format) {
  const auto [first, second, third, fourth] = format.fields;
  if (format.is_color()) return {first.bits, second.bits, third.bits, fourth.bits, 0, 0};
  if (format.base == BaseFormat::depth) return {0, 0, 0, 0, first.bits, format.stencil.bits};
  if (format.base == BaseFormat::stencil) return {0, 0, 0, 0, 0, first.bits};
  return {};
}

// §4.4.4. Every combination of formats is supported, and images of several sizes give their common part.
// OpenGL ES 2.0 §4.4.5 draws to neither alpha nor luminance alone, and needs one size.
Framebuffer FramebufferObject::describe(const Profile& profile) const {
  Framebuffer made{.size = {limits::surface_size, limits::surface_size}, .is_object = true};
  std::array<bool, 2> has_sampling{};
  std::optional<Size> first_size;
  bool sizes_differ = false;
  for (size_t place = 0; place < points.size(); ++place) {
    const AttachmentPoint& point = points[place];
    if (!point.is_used()) continue;
    Attachment& buffer = place == depth ? made.depth : place == stencil ? made.stencil : made.colors[place];
    buffer = attached_buffer(point, place);
    if (!buffer.exists() || (profile.is_es() && buffer.format.base < BaseFormat::rgb))
      return incomplete(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
                        "an attached image is empty, or has a format that cannot be drawn to at its point");
    if (!first_size) first_size = size_of(point);
    sizes_differ |= first_size != size_of(point);
    made.size = made.bounds().intersection({{}, size_of(point)}).size;
    made.config.multisampled = point.renderbuffer && point.renderbuffer->multisampled;
    has_sampling[made.config.multisampled] = true;
  }
  if (!first_size) return incomplete(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT, "no image is attached");
  if (sizes_differ && profile.is_es())
    return incomplete(es::framebuffer_incomplete_dimensions, "the attached images differ in size");
  if (has_sampling[false] && has_sampling[true])
    return incomplete(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, "only some attached images are multisampled");
  if (lacks_chosen(made, draw_buffers))
    return incomplete(GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER, "glDrawBuffer names a point without an image");
  if (lacks_chosen(made, read_buffer))
    return incomplete(GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER, "glReadBuffer names a point without an image");
  return made;
}

}  // namespace telegl::state
