#include "render-core/state/objects/framebuffer_object.h"

#include "render-core/state/api/es_names.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "render-core/state/images/formats.h"

namespace telegl::state {
namespace {

const TextureImage& image_of(const AttachmentPoint& point) {
  return point.texture->faces[point.face][point.level];
}

Size size_of(const AttachmentPoint& point) {
  return point.renderbuffer ? point.renderbuffer->size : image_of(point).inner_size();
}

bool is_multisampled(const AttachmentPoint& point) {
  return point.renderbuffer ? point.renderbuffer->multisampled : image_of(point).multisampled;
}

// They do not exist unless they are all alike.
Attachment all_faces(const AttachmentPoint& point, Attachment buffer) {
  const TextureImage& first = image_of(point);
  for (const Texture::Levels& face : point.texture->faces) {
    const TextureImage& image = face[point.level];
    if (image.size != first.size || image.border != first.border || image.format != first.format ||
        image.is_compressed())
      return {};
    buffer.faces.push_back(image.storage);
  }
  buffer.layers = static_cast<int>(buffer.faces.size());
  return buffer;
}

// Drawing leaves a texture's border alone.
Attachment whole_image(const Profile& profile, const AttachmentPoint& point) {
  if (size_of(point).empty()) return {};
  if (point.renderbuffer)
    return {point.renderbuffer->format, point.renderbuffer->storage, {}, point.renderbuffer->first_layer};
  const TextureImage& image = image_of(point);
  if (image.is_compressed() || point.layer >= image.inner_depth()) return {};
  if (image.format.is_color() && !is_color_renderable(profile, image.internal_format, image.format))
    return {};
  Attachment buffer{image.format, image.storage, image.border,
                    image.first_layer + (point.layer + image.depth_border) * image.samples()};
  if (point.is_layered && point.texture->kind == TextureKind::cube) return all_faces(point, buffer);
  if (point.is_layered) buffer.layers = image.inner_depth();
  return buffer;
}

// What a point gives to its `place` in a framebuffer. It does not exist if the image is unsuitable.
Attachment attached_buffer(const Profile& profile, const AttachmentPoint& point, size_t place) {
  Attachment buffer = whole_image(profile, point);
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

// Whether the points that are used differ in what `property` says of them.
bool disagree(std::span<const AttachmentPoint> points, const auto& property) {
  const auto first = std::ranges::find_if(points, &AttachmentPoint::is_used);
  return std::any_of(first, points.end(), [&](const AttachmentPoint& point) {
    return point.is_used() && std::invoke(property, point) != std::invoke(property, *first);
  });
}

// Whether images that can each be drawn to can be drawn to together.
Completeness compare_images(const Profile& profile, std::span<const AttachmentPoint> points) {
  const auto has_fixed_locations = [](const AttachmentPoint& point) {
    return point.renderbuffer || image_of(point).has_fixed_sample_locations;
  };
  const auto layered_kind = [](const AttachmentPoint& point) {
    return point.is_layered ? point.texture->kind : TextureKind{};
  };
  const AttachmentPoint &depth = points[FramebufferObject::depth],
                        &stencil = points[FramebufferObject::stencil];
  if (profile.is_es() && !profile.has_version_3() && disagree(points, size_of))
    return {es::framebuffer_incomplete_dimensions, "the attached images differ in size"};
  if (disagree(points, is_multisampled))
    return {GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, "only some attached images are multisampled"};
  if (disagree(points, has_fixed_locations))
    return {GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE, "only some attached images have fixed sample locations"};
  if (disagree(points, &AttachmentPoint::is_layered))
    return {GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS, "only some attached images are layered"};
  if (disagree(points.first(limits::color_attachments), layered_kind))
    return {GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS, "the layered colour textures differ in target"};
  if (profile.is_es() && profile.has_version_3() && depth.is_used() && stencil.is_used() && depth != stencil)
    return {GL_FRAMEBUFFER_UNSUPPORTED, "depths and stencil indices are not in one image"};
  return {};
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
Framebuffer FramebufferObject::describe(const Profile& profile) const {
  if (std::ranges::none_of(points, &AttachmentPoint::is_used))
    return incomplete(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT, "no image is attached");
  Framebuffer made{.size = {limits::surface_size, limits::surface_size}, .is_object = true};
  for (size_t place = 0; place < points.size(); ++place) {
    const AttachmentPoint& point = points[place];
    if (!point.is_used()) continue;
    Attachment& buffer = place == depth ? made.depth : place == stencil ? made.stencil : made.colors[place];
    buffer = attached_buffer(profile, point, place);
    if (!buffer.exists())
      return incomplete(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT,
                        "an attached image is empty, or has a format that cannot be drawn to at its point");
    made.size = made.bounds().intersection({{}, size_of(point)}).size;
    made.config.multisampled = is_multisampled(point);
    made.layers = made.layers == 0 ? buffer.layers : std::min(made.layers, buffer.layers);
  }
  if (const auto [status, reason] = compare_images(profile, points); status != GL_FRAMEBUFFER_COMPLETE)
    return incomplete(status, reason);
  if (profile.has_version_3()) return made;  // ARB_ES2_compatibility drops the last two rules.
  if (lacks_chosen(made, draw_buffers))
    return incomplete(GL_FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER, "glDrawBuffer names a point without an image");
  if (lacks_chosen(made, read_buffer))
    return incomplete(GL_FRAMEBUFFER_INCOMPLETE_READ_BUFFER, "glReadBuffer names a point without an image");
  return made;
}

}  // namespace telegl::state
