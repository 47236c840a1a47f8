// glGetFramebufferAttachmentParameteriv (OpenGL 3.3 §6.1.13, OpenGL ES 3.0 §6.1.13).
#include "render-core/state/calls/framebuffer/objects.h"
#include "render-core/state/handlers.h"

namespace telegl::state {
namespace {

// What may be asked about any buffer that is there, of a surface or of an object.
Result<Values> format_parameter(const Profile& profile, const PixelFormat& format, GLenum pname) {
  if (pname >= GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE && pname <= GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE)
    return component_sizes(format)[pname - GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE];
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING)  // Earlier versions cannot encode.
    return format.color_space == ColorSpace::srgb && profile.has_version_3() ? GL_SRGB : GL_LINEAR;
  if (pname != GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) return not_accepted("pname", pname);
  if (format.bits == 0) return GL_NONE;
  const bool indices = format.base == BaseFormat::stencil || format.base == BaseFormat::color_index;
  return indices && profile.has_fixed_functions() ? GL_INDEX : component_type(format);
}

Result<Values> vacancy_parameter(GLenum attachment, GLenum pname) {
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE || pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)
    return GL_NONE;
  return invalid_operation("there is no image at {}", Enum{attachment});
}

// It does not exist if the surface lacks it.
Result<Attachment> surface_buffer(const Profile& profile, const Framebuffer& surface, GLenum name) {
  if (name == GL_DEPTH) return surface.depth;
  if (name == GL_STENCIL) return surface.stencil;
  if (name == GL_BACK && profile.has_version_3()) return surface.colors[ColorBuffers::back];
  if (profile.is_es()) return not_accepted("attachment", name);
  if (name == GL_FRONT_LEFT) return surface.colors[ColorBuffers::front];
  if (name == GL_BACK_LEFT && surface.config.double_buffered) return surface.colors[ColorBuffers::back];
  if ((name >= GL_FRONT_RIGHT && name <= GL_BACK_RIGHT) || (name >= GL_AUX0 && name <= GL_AUX3))
    return Attachment{};
  return not_accepted("attachment", name);
}

Result<Values> surface_parameter(const Profile& profile, const Framebuffer& surface, GLenum attachment,
                                 GLenum pname) {
  Attachment buffer = TRY(surface_buffer(profile, surface, attachment));
  if (!buffer.exists()) return vacancy_parameter(attachment, pname);
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return GL_FRAMEBUFFER_DEFAULT;
  buffer.format.color_space = buffer.encoding;
  return format_parameter(profile, buffer.format, pname);
}

Result<Values> point_parameter(const Profile& profile, const AttachmentPoint& point, GLenum attachment,
                               GLenum pname) {
  if (!point.is_used()) return vacancy_parameter(attachment, pname);
  const Texture* texture = point.texture.get();
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) return texture ? GL_TEXTURE : GL_RENDERBUFFER;
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME)
    return texture ? texture->name : point.renderbuffer->name;
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL) return point.level;
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER) return point.layer;
  if (texture && pname == GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE)
    return texture->kind == TextureKind::cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + point.face : 0;
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_LAYERED && profile.has_enum(pname)) return point.is_layered;

  PixelFormat format = point.format();
  if (pname == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE && format.is_depth_stencil()) {
    if (attachment == GL_DEPTH_STENCIL_ATTACHMENT)
      return invalid_operation("depths and stencil indices differ in type");
    if (attachment == GL_STENCIL_ATTACHMENT) format = format.stencil_aspect();
  }
  return format_parameter(profile, format, pname);
}

}  // namespace

// OpenGL ES 2.0 §6.1.3 says nothing of a surface's buffers, and of a point without an image only its type.
Result<Values> get_attachment_parameter(Context& gl, GLenum target, GLenum attachment, GLenum pname) {
  const bool is_es_2 = gl.profile.is_es() && !gl.profile.has_version_3();
  const FramebufferBinding& binding = *TRY(binding_at(gl, target));
  if (!binding.object && !is_es_2) return surface_parameter(gl.profile, *binding.surface, attachment, pname);
  const std::span<AttachmentPoint> points = TRY(points_at(gl, target, attachment));
  if (points.front() != points.back()) return invalid_operation("the depth and stencil images differ");
  if (is_es_2 && !points.front().is_used() && pname != GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)
    return invalid_enum("there is no image at {}", Enum{attachment});
  return point_parameter(gl.profile, points.front(), attachment, pname);
}

}  // namespace telegl::state
