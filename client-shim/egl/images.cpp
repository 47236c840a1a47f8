// EGLImages of textures and renderbuffers (EGL 1.5 §3.9, EGL_KHR_image_base and EGL_KHR_gl_image).
#include <GL/gl.h>

#include "client-shim/egl/functions.h"
#include "client-shim/egl/objects.h"

namespace telegl::shim::egl {
namespace {

GLenum gl_target_of(EGLenum target) {
  if (target == EGL_GL_TEXTURE_2D) return GL_TEXTURE_2D;
  if (target == EGL_GL_TEXTURE_3D) return GL_TEXTURE_3D;
  if (target == EGL_GL_RENDERBUFFER) return GL_RENDERBUFFER;
  const EGLenum face = target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X;
  require(face < 6, EGL_BAD_PARAMETER);
  return GL_TEXTURE_CUBE_MAP_POSITIVE_X + face;
}

// Table 3.11. Pixels are always preserved.
wire::ImageSource parse_image_source(GLenum target, EGLClientBuffer buffer, const EGLint* attributes) {
  const auto name = reinterpret_cast<uintptr_t>(buffer);
  require(name != 0 && name <= UINT32_MAX, EGL_BAD_PARAMETER);
  wire::ImageSource source{target, static_cast<uint32_t>(name)};
  for (const auto& [attribute, value] : attribute_pairs(attributes)) {
    switch (attribute) {
      case EGL_GL_TEXTURE_LEVEL: source.level = value; break;
      case EGL_GL_TEXTURE_ZOFFSET: source.layer = target == GL_TEXTURE_3D ? value : 0; break;
      case EGL_IMAGE_PRESERVED: break;
      default: throw Error{EGL_BAD_PARAMETER};
    }
  }
  return source;
}

EGLint error_for(Image::Failure failure) {
  if (failure == Image::Failure::bad_level) return EGL_BAD_MATCH;
  return failure == Image::Failure::already_shared ? EGL_BAD_ACCESS : EGL_BAD_PARAMETER;
}

}  // namespace

EGLImage create_image(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                      const EGLint* attributes) {
  const auto session = session_of(display);
  const auto owner = context == EGL_NO_CONTEXT ? nullptr : session->contexts.at(context);
  const GLenum gl_target = gl_target_of(target);
  require(owner != nullptr, EGL_BAD_CONTEXT);
  require(!owner->connection->lost(), EGL_CONTEXT_LOST);
  void* handle = new_handle();
  auto made = Image::create(*owner->gl, parse_image_source(gl_target, buffer, attributes), handle);
  if (const auto* failure = std::get_if<Image::Failure>(&made)) throw Error{error_for(*failure)};
  return session->images.add(std::get<std::shared_ptr<Image>>(std::move(made)), handle);
}

EGLImage create_image_wide(EGLDisplay display, EGLContext context, EGLenum target, EGLClientBuffer buffer,
                           const EGLAttrib* attributes) {
  return create_image(display, context, target, buffer, narrowed(attributes).data());
}

void destroy_image(EGLDisplay display, EGLImage image) { session_of(display)->images.remove(image); }

}  // namespace telegl::shim::egl
