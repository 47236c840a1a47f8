#include "render-core/state/calls/framebuffer/objects.h"

#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

Result<std::shared_ptr<Texture>> attachable_texture(Context& gl, GLuint name) {
  std::shared_ptr<Texture> texture = gl.shared->textures.hold(name);
  if (!texture) return invalid_operation("{} is not the name of a texture", name);
  return texture;
}

bool has_layers(TextureKind kind) { return is_array(kind) || kind == TextureKind::three_dimensional; }

Result<AttachmentPoint> within_limits(AttachmentPoint point) {
  const TextureKind kind = point.texture->kind;
  const int layers = is_array(kind) ? limits::array_layers : limits::volume_size;
  if (point.level < 0 || point.level >= level_count(kind))
    return invalid_value("level {} is not from 0 to {}", point.level, level_count(kind) - 1);
  if (point.layer < 0 || point.layer >= layers)
    return invalid_value("layer {} is not from 0 to {}", point.layer, layers - 1);
  return point;
}

struct WantedImage {
  int dimensions;
  GLenum target;
  GLuint texture;
  int level;
  int layer = 0;
};

Result<AttachmentPoint> point_for(Context& gl, const WantedImage& wanted) {
  if (wanted.texture == 0) return AttachmentPoint{};
  std::shared_ptr<Texture> texture = TRY(attachable_texture(gl, wanted.texture));
  if (wanted.target == GL_TEXTURE_CUBE_MAP) return invalid_operation("textarget does not name a face");
  const auto [kind, proxy, face] = TRY(texture_target(wanted.target));
  if (!has_kind(gl.profile, kind)) return not_accepted("textarget", wanted.target);
  if (proxy || is_array(kind) || kind == TextureKind::buffer || dimensions_of(kind) != wanted.dimensions)
    return invalid_operation("textarget {} is no image of {} dimensions", Enum{wanted.target},
                             wanted.dimensions);
  if (texture->kind != kind)
    return invalid_operation("texture {} has no images for {}", wanted.texture, Enum{wanted.target});
  return within_limits(
      {.texture = std::move(texture), .face = face, .level = wanted.level, .layer = wanted.layer});
}

Result<> attach_texture(Context& gl, GLenum target, GLenum attachment, const WantedImage& wanted) {
  const std::span<AttachmentPoint> points = TRY(points_at(gl, target, attachment));
  std::ranges::fill(points, TRY(point_for(gl, wanted)));
  return {};
}

}  // namespace

Result<FramebufferBinding*> binding_at(Context& gl, GLenum target) {
  if (target == GL_READ_FRAMEBUFFER) return &gl.read_binding;
  if (target == GL_DRAW_FRAMEBUFFER || target == GL_FRAMEBUFFER) return &gl.draw_binding;
  return not_accepted("target", target);
}

Result<std::span<AttachmentPoint>> points_at(Context& gl, GLenum target, GLenum attachment) {
  FramebufferObject* object = TRY(binding_at(gl, target))->object.get();
  if (!object) return invalid_operation("no framebuffer object is bound to {}", Enum{target});
  const std::span<AttachmentPoint> points = object->points;
  switch (attachment) {
    case GL_DEPTH_ATTACHMENT: return points.subspan(FramebufferObject::depth, 1);
    case GL_STENCIL_ATTACHMENT: return points.subspan(FramebufferObject::stencil, 1);
    case GL_DEPTH_STENCIL_ATTACHMENT: return points.subspan(FramebufferObject::depth, 2);
    default:
      if (!is_color_attachment(attachment)) return not_accepted("attachment", attachment);
      const GLenum place = attachment - GL_COLOR_ATTACHMENT0;
      if (place >= limits::color_attachments)
        return invalid_operation("there are only {} colour attachments", limits::color_attachments);
      return points.subspan(place, 1);
  }
}

Result<Values> gen_framebuffers(Context& gl, int count) {
  return generate_names(gl.shared->framebuffers, count);
}

Result<> delete_framebuffers(Context& gl, int count, std::span<const GLuint> names) {
  if (count < 0) return invalid_value("n {} is negative", count);
  for (const GLuint name : names) {
    for (FramebufferBinding* binding : {&gl.draw_binding, &gl.read_binding})
      if (binding->object.get() == gl.shared->framebuffers.find(name)) binding->object = nullptr;
    gl.shared->framebuffers.release(name);
  }
  follow_framebuffer_bindings(gl);
  return {};
}

Result<Values> is_framebuffer(Context& gl, GLuint name) {
  return gl.shared->framebuffers.find(name) != nullptr;
}

// As in EXT_framebuffer_object contexts share the objects, and only a core profile minds where a name is
// from.
Result<> bind_framebuffer(Context& gl, GLenum target, GLuint name) {
  FramebufferBinding& binding = *TRY(binding_at(gl, target));
  if (gl.profile.is_core) TRY(require_generated(gl, gl.shared->framebuffers, name));
  binding.object = find_or_create(gl, gl.shared->framebuffers, name);
  if (target == GL_FRAMEBUFFER) gl.read_binding.object = binding.object;
  follow_framebuffer_bindings(gl);
  return {};
}

Result<Values> check_framebuffer_status(Context& gl, GLenum target) {
  const FramebufferBinding& binding = *TRY(binding_at(gl, target));
  return (binding.object ? binding.description : binding.surface)->completeness.status;
}

Result<> framebuffer_renderbuffer(Context& gl, GLenum target, GLenum attachment, GLenum renderbuffer_target,
                                  GLuint name) {
  if (renderbuffer_target != GL_RENDERBUFFER) return not_accepted("renderbuffertarget", renderbuffer_target);
  const std::span<AttachmentPoint> points = TRY(points_at(gl, target, attachment));
  const AttachmentPoint point{.renderbuffer = gl.shared->renderbuffers.hold(name)};
  if (name != 0 && !point.is_used()) return invalid_operation("{} is not the name of a renderbuffer", name);
  std::ranges::fill(points, point);
  return {};
}

Result<> framebuffer_texture_1d(Context& gl, GLenum target, GLenum attachment, GLenum texture_target,
                                GLuint texture, int level) {
  return attach_texture(gl, target, attachment, {1, texture_target, texture, level});
}

Result<> framebuffer_texture_2d(Context& gl, GLenum target, GLenum attachment, GLenum texture_target,
                                GLuint texture, int level) {
  return attach_texture(gl, target, attachment, {2, texture_target, texture, level});
}

Result<> framebuffer_texture_3d(Context& gl, GLenum target, GLenum attachment, GLenum texture_target,
                                GLuint texture, int level, int layer) {
  return attach_texture(gl, target, attachment, {3, texture_target, texture, level, layer});
}

Result<> framebuffer_texture_layer(Context& gl, GLenum target, GLenum attachment, GLuint texture, int level,
                                   int layer) {
  const std::span<AttachmentPoint> points = TRY(points_at(gl, target, attachment));
  AttachmentPoint point;
  if (texture != 0) {
    point = {.texture = TRY(attachable_texture(gl, texture)), .level = level, .layer = layer};
    if (!has_layers(point.texture->kind)) return invalid_operation("texture {} has no layers", texture);
    TRY(within_limits(point));
  }
  std::ranges::fill(points, point);
  return {};
}

// OpenGL 3.3 §4.4.2, which alone takes an unknown texture for a bad value.
Result<> framebuffer_texture(Context& gl, GLenum target, GLenum attachment, GLuint texture, int level) {
  const std::span<AttachmentPoint> points = TRY(points_at(gl, target, attachment));
  AttachmentPoint point;
  if (texture != 0) {
    point = {.texture = gl.shared->textures.hold(texture), .level = level};
    if (!point.texture) return invalid_value("{} is not the name of a texture", texture);
    const TextureKind kind = point.texture->kind;
    if (kind == TextureKind::buffer) return invalid_operation("texture {} is a buffer texture", texture);
    point.is_layered = has_layers(kind) || kind == TextureKind::cube;
    TRY(within_limits(point));
  }
  std::ranges::fill(points, point);
  return {};
}

// EXT_discard_framebuffer. It leaves the buffers undefined, and they stay as they are.
Result<> discard_framebuffer(Context& gl, GLenum target, int count, std::span<const GLenum> attachments) {
  const FramebufferBinding& binding = *TRY(binding_at(gl, target));
  if (count < 0) return invalid_value("numAttachments {} is negative", count);
  for (const GLenum name : attachments)
    TRY(binding.object ? one_of<GLenum>("attachment", name,
                                        {GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT, GL_STENCIL_ATTACHMENT})
                       : one_of<GLenum>("attachment", name, {GL_COLOR, GL_DEPTH, GL_STENCIL}));
  return {};
}

// OpenGL ES 3.0 §4.5 and ARB_invalidate_subdata. Here too the buffers stay as they are.
Result<> invalidate_sub_framebuffer(Context& gl, GLenum target, int count,
                                    std::span<const GLenum> attachments, int /*x*/, int /*y*/, int width,
                                    int height) {
  const FramebufferBinding& binding = *TRY(binding_at(gl, target));
  if (count < 0) return invalid_value("numAttachments {} is negative", count);
  if (width < 0 || height < 0) return invalid_value("size {} is negative", Size{width, height});
  for (const GLenum name : attachments) {
    if (binding.object) {
      TRY(points_at(gl, target, name));
      continue;
    }
    const bool is_desktop_name =
        (name >= GL_FRONT_LEFT && name <= GL_BACK_RIGHT) ||
        (!gl.profile.is_core && (name == GL_ACCUM || (name >= GL_AUX0 && name <= GL_AUX3)));
    if (gl.profile.is_es() || !is_desktop_name)
      TRY(one_of<GLenum>("attachment", name, {GL_COLOR, GL_DEPTH, GL_STENCIL}));
  }
  return {};
}

Result<> invalidate_framebuffer(Context& gl, GLenum target, int count, std::span<const GLenum> attachments) {
  return invalidate_sub_framebuffer(gl, target, count, attachments, 0, 0, limits::surface_size,
                                    limits::surface_size);
}

}  // namespace telegl::state
