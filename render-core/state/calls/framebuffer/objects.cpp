// Binding framebuffer objects and attaching images to them (OpenGL 3.0 §4.4.1, §4.4.2, §6.1.13).
//
// execute() brings the context's framebuffers up to date after each of these calls.
#include "render-core/state/context/context.h"
#include "render-core/state/context/object_names.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// GL_FRAMEBUFFER means the one for drawing, except to glBindFramebuffer.
Result<FramebufferBinding*> binding_at(Context& gl, GLenum target) {
  if (target == GL_READ_FRAMEBUFFER) return &gl.read_binding;
  if (target == GL_DRAW_FRAMEBUFFER || target == GL_FRAMEBUFFER) return &gl.draw_binding;
  return not_accepted("target", target);
}

// One point, or those for depth and stencil.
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

struct WantedImage {
  int dimensions;
  GLenum target;
  GLuint texture;
  int level;
  int layer = 0;
};

Result<AttachmentPoint> point_for(Context& gl, const WantedImage& wanted) {
  if (wanted.texture == 0) return AttachmentPoint{};
  std::shared_ptr<Texture> texture = gl.shared->textures.hold(wanted.texture);
  if (!texture) return invalid_operation("{} is not the name of a texture", wanted.texture);
  if (wanted.target == GL_TEXTURE_CUBE_MAP) return invalid_operation("textarget does not name a face");
  const auto [kind, proxy, face] = TRY(texture_target(wanted.target));
  if (proxy || dimensions_of(kind) != wanted.dimensions)
    return invalid_operation("textarget {} is no image of {} dimensions", Enum{wanted.target},
                             wanted.dimensions);
  if (texture->kind != kind)
    return invalid_operation("texture {} has no images for {}", wanted.texture, Enum{wanted.target});
  if (wanted.level < 0 || wanted.level >= level_count(kind))
    return invalid_value("level {} is not from 0 to {}", wanted.level, level_count(kind) - 1);
  if (wanted.layer < 0 || wanted.layer >= limits::volume_size)
    return invalid_value("layer {} is not from 0 to {}", wanted.layer, limits::volume_size - 1);
  return AttachmentPoint{
      .texture = std::move(texture), .face = face, .level = wanted.level, .layer = wanted.layer};
}

Result<> attach_texture(Context& gl, GLenum target, GLenum attachment, const WantedImage& wanted) {
  const std::span<AttachmentPoint> points = TRY(points_at(gl, target, attachment));
  std::ranges::fill(points, TRY(point_for(gl, wanted)));
  return {};
}

GLenum component_type(NumericClass numeric) {
  switch (numeric) {
    case NumericClass::unsigned_normalized: return GL_UNSIGNED_NORMALIZED;
    case NumericClass::signed_normalized: return GL_SIGNED_NORMALIZED;
    case NumericClass::unsigned_integer: return GL_UNSIGNED_INT;
    case NumericClass::signed_integer: return GL_INT;
    default: return GL_FLOAT;
  }
}

// What may be asked about any buffer that is there, of a surface or of an object.
Result<Values> format_parameter(const PixelFormat& format, GLenum pname) {
  if (pname >= GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE && pname <= GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE)
    return component_sizes(format)[pname - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE];
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) return GL_LINEAR;
  if (pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) return not_accepted("pname", pname);
  if (format.bits == 0) return GL_NONE;
  const bool indices = format.base == BaseFormat::stencil || format.base == BaseFormat::color_index;
  return indices ? GL_INDEX : component_type(format.numeric);
}

Result<Values> vacancy_parameter(GLenum attachment, GLenum pname) {
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE || pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)
    return GL_NONE;
  return invalid_operation("there is no image at {}", Enum{attachment});
}

Result<Values> surface_parameter(const Framebuffer& surface, GLenum attachment, GLenum pname) {
  PixelFormat format;
  switch (attachment) {
    case GL_FRONT_LEFT: format = surface.colors[ColorBuffers::front].format; break;
    case GL_BACK_LEFT:
      if (surface.config.double_buffered) format = surface.colors[ColorBuffers::back].format;
      break;
    case GL_DEPTH: format = surface.depth.format; break;
    case GL_STENCIL: format = surface.stencil.format; break;
    case GL_FRONT_RIGHT:
    case GL_BACK_RIGHT: break;
    default:
      if (attachment < GL_AUX0 || attachment > GL_AUX3) return not_accepted("attachment", attachment);
  }
  if (format.bits == 0) return vacancy_parameter(attachment, pname);
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return GL_FRAMEBUFFER_DEFAULT;
  return format_parameter(format, pname);
}

Result<Values> point_parameter(const AttachmentPoint& point, GLenum attachment, GLenum pname) {
  if (!point.is_used()) return vacancy_parameter(attachment, pname);
  const Texture* texture = point.texture.get();
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return texture ? GL_TEXTURE : GL_RENDERBUFFER;
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)
    return texture ? texture->name : point.renderbuffer->name;
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL) return point.level;
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER) return point.layer;
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE)
    return texture->kind == TextureKind::cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + point.face : 0;

  PixelFormat format = point.format();
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE && format.is_depth_stencil()) {
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT)
      return invalid_operation("depths and stencil indices differ in type");
    if (attachment == GL_STENCIL_ATTACHMENT) format = format.stencil_aspect();
  }
  return format_parameter(format, pname);
}

}  // namespace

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

// As in EXT_framebuffer_object, a name need not come from glGenFramebuffers, and contexts share the objects.
Result<> bind_framebuffer(Context& gl, GLenum target, GLuint name) {
  FramebufferBinding& binding = *TRY(binding_at(gl, target));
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
  return attach_texture(gl, target, attachment, {3, GL_TEXTURE_3D, texture, level, layer});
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

// OpenGL ES 2.0 §6.1.3 says nothing of a surface's buffers, and of a point without an image only its type.
Result<Values> get_attachment_parameter(Context& gl, GLenum target, GLenum attachment, GLenum pname) {
  const FramebufferBinding& binding = *TRY(binding_at(gl, target));
  if (!binding.object && !gl.profile.is_es()) return surface_parameter(*binding.surface, attachment, pname);
  const std::span<AttachmentPoint> points = TRY(points_at(gl, target, attachment));
  if (points.front() != points.back()) return invalid_operation("the depth and stencil images differ");
  if (gl.profile.is_es() && !points.front().is_used() && pname != GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
    return invalid_enum("there is no image at {}", Enum{attachment});
  return point_parameter(points.front(), attachment, pname);
}

}  // namespace telegl::state
